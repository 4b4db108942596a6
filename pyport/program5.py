"""Program V: the two stages of least total volume, by the Galler-Gotaas formula.

The statements, names and capitalised comments are J. M. Baker's (1967), faults
included. A number in the margin is his statement label.
"""

from pyport.machine import Format, Machine


def run(machine: Machine) -> None:
    # OPTIMUM VOLUME OF TRICKLING FILTERS BY GOTAAS FORMULA
    # A search that accepts no step prints these all the same, set or not.
    v1 = p3f = v2 = vt = ap2 = qag1 = qag2 = wvg1 = wvg2 = wvgtl = machine.unset
    while True:
        bodr, q, bode, r1, r2, p1f, p2f, dp2f = machine.read(FORMAT_200)  # 1
        machine.write(FORMAT_270)
        machine.write(FORMAT_370)
        machine.write(FORMAT_210)
        machine.write(FORMAT_200, bodr, q, bode, r1, r2, p1f, p2f, dp2f)
        d1, d2, dbode, nbode, np2f = machine.read(FORMAT_220)  # 2
        machine.write(FORMAT_230)
        machine.write(FORMAT_220, d1, d2, dbode, nbode, np2f)
        t = machine.real(20.0)
        c = (0.464 * ((43560.0 * q / 3.1416) ** 0.13)) / (t**0.15)
        for k in machine.do(1, nbode):  # DO 60
            ptp = (bodr - bode) / bodr
            machine.write(FORMAT_250, bode)
            tv = machine.real(9999999.0)
            tp2 = p2f
            ptf = 1.0 - ((1.0 - ptp) / (1.0 - p1f))
            bod = bodr * (1.0 - p1f)
            gfs = ((1.0 + (1.0 - ptf) * r1) ** 1.19) / ((1.0 + r1) ** 0.78)
            as_ = (((bod**0.19) * gfs * c) / ((1.0 - ptf) * ((1.0 + d1) ** 0.67))) ** 8
            ass = 0.0031416 * as_
            vss = ass * d1
            machine.write(FORMAT_360, vss)
            machine.write(FORMAT_260)
            for i in machine.do(1, np2f):  # DO 40
                gf1 = ((1.0 + (1.0 - tp2) * r1) ** 1.19) / ((1.0 + r1) ** 0.78)
                a1 = (((bod**0.19) * gf1 * c) / ((1.0 - tp2) * ((1.0 + d1) ** 0.67))) ** 8
                ag1 = 0.0031416 * a1
                tv1 = ag1 * d1
                tp3 = 1.0 - ((1.0 - ptp) / ((1.0 - p1f) * (1.0 - tp2)))
                gf2 = ((1.0 + (1.0 - tp3) * r2) ** 1.19) / ((1.0 + r2) ** 0.78)
                bd2 = bod * (1.0 - tp2)
                a2 = (
                    ((bd2**0.19) * gf2 * c)
                    / ((1.0 - tp3) * ((1.0 - tp2) ** 0.50) * ((1.0 + d2) ** 0.67))
                ) ** 8
                ag2 = 0.0031416 * a2
                tv2 = ag2 * d2
                wg2 = bd2 * 8.34 * q
                wvg2 = wg2 / (ag2 * d2)
                qag2 = wvg2 * d2 / (bd2 * 8.34)
                wg1 = bod * 8.34 * q
                wvg1 = wg1 / (ag1 * d1)
                qag1 = wvg1 * d1 / (bod * 8.34)
                tvt = tv1 + tv2
                if not tvt - tv <= 0.0:  # IF (TVT-TV) 39,39,38
                    break
                tv = tvt  # 39
                v1 = tv1
                p3f = tp3
                v2 = tv2
                vt = tvt
                wvgtl = (bod * q * 8.34) / vt
                ap2 = tp2
                tp2 = tp2 + dp2f  # 40
            pass  # 38 CONTINUE
            machine.write(FORMAT_280, ap2, p3f, ptf)
            machine.write(FORMAT_300, v1, v2, vt, qag1, qag2, wvg1, wvg2, wvgtl)
            machine.write(FORMAT_350)
            bode = bode + dbode  # 60
        continue  # GO TO 1


FORMAT_200 = Format("3F6.1,5F6.2")
FORMAT_210 = Format("54H  BODR Q(MGD) BODE   R1    R2    P1    P2   DP2       ")
FORMAT_220 = Format("3F6.1,2I5")
FORMAT_230 = Format("30H D1(FT) D2(FT) DBODE NBODE NP2")
FORMAT_250 = Format("20H  PLANT EFFLUENT BOD,F6.2,6H   PPM")
FORMAT_260 = Format("50H                    FILTER 1 FILTER 2 BOTH FILTERS")
FORMAT_270 = Format("1H1")
FORMAT_280 = Format(
    "20H EFFICIENCY (FRACT.),2F8.4,F12.4,72H  Q/A-FILTER 1  Q/A-FILTER 2  W/V-FILTER "
    "1  W/V-FILTER 2  W/V-TOTAL VOL."
)
FORMAT_300 = Format(
    "20H FILTER VOLUME TCUFT,2F8.3,F12.3,2X,F12.3,2X,F12.3,2X,F12.3,2X,F12.3,2X,F12.3"
)
FORMAT_350 = Format("1H0")
FORMAT_360 = Format(
    "106H VOLUME REQUIRED FOR A SINGLE STAGE FILTER TO GIVE SAME REMOVAL AS THESE "
    "COMBINATIONS OF TWO-STAGE FILTERS,F12.3"
)
FORMAT_370 = Format("65H  GOTAAS FORMULA OPTIMUM VOLUME COMBINATION FOR TWO STAGE FILTERS")
