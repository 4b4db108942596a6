"""Baker's Program IV in everyday Python: the two filters of least volume, by the NRC formula.

Test it with: baker1967 check 4 -- python3 program4.py
"""

import sys


def read_fields(card: str, widths: list[int]) -> list[float]:
    """Cut a card into its fields. Neighbouring numbers may touch, so split() will not do."""
    values = []
    for width in widths:
        text, card = card[:width], card[width:]
        values.append(float(text.strip() or 0))
    return values


def volume(load: float, efficiency: float, recirculation: float) -> float:
    """The NRC volume in 1000 cu ft, for a load in pounds of BOD a day."""
    factor = (1 + recirculation) / (1 + 0.1 * recirculation) ** 2
    return 0.003147 * load * (efficiency / (1 - efficiency)) ** 2 / factor


def main() -> None:
    cards = sys.stdin.read().splitlines()
    # Set only once, because a search that accepts no step prints the last answer again.
    best = (0.0, 0.0, 0.0, 0.0)

    for first, second in zip(cards[0::2], cards[1::2], strict=False):
        raw_bod, flow, effluent, r1, r2, primary, start, step = read_fields(first, [6] * 8)
        depth1, depth2, effluent_step, effluents, steps = read_fields(second, [6, 6, 6, 5, 5])
        print("Card 1:", raw_bod, flow, effluent, r1, r2, primary, start, step)
        print("Card 2:", depth1, depth2, effluent_step, int(effluents), int(steps))
        load = raw_bod * flow * 8.34 * (1 - primary)

        for _ in range(int(effluents)):
            overall = 1 - effluent / (raw_bod * (1 - primary))
            least = 9999999.0
            for i in range(int(steps)):
                e1 = start + i * step
                e2 = 1 - (1 - overall) / (1 - e1)
                v1 = volume(load, e1, r1)
                v2 = volume(load, e2, r2) / (1 - e1)
                if v1 + v2 > least:
                    break
                least = v1 + v2
                best = (e1, e2, v1, v2)

            e1, e2, v1, v2 = best
            print(f"For an effluent of {effluent:g} mg/l:")
            print(f"  a single stage needs {volume(load, overall, r1):,.3f} thousand cu ft")
            print(f"  stage 1 removes {e1:.4f}, stage 2 {e2:.4f}, and both {overall:.4f}")
            print(f"  their volumes are {v1:,.3f} + {v2:,.3f} = {v1 + v2:,.3f}")
            effluent += effluent_step


if __name__ == "__main__":
    main()
