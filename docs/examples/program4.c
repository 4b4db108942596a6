/* Baker's Program IV in C: the two filters of least total volume, by the NRC formula.
 *
 *     cc program4.c -o program4
 *     baker1967 check 4 -- ./program4
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The number in `width` columns of a card, starting at column `first`. */
static double field(const char *card, size_t first, size_t width)
{
    char text[16] = "";
    if (strlen(card) >= first)
        strncat(text, card + first - 1, width);
    return atof(text);
}

static double recirculation_factor(double r)
{
    return (1 + r) / ((1 + 0.1 * r) * (1 + 0.1 * r));
}

/* The volume of a stage of efficiency e, in 1000 cu ft. */
static double volume(double ck, double e, double factor)
{
    return ck * e * e / ((1 - e) * (1 - e) * factor);
}

int main(void)
{
    char one[128], two[128];
    /* Declared out here because a search that accepts no step prints the last answer again. */
    double ap2 = 0, p3f = 0, v1 = 0, v2 = 0, vt = 0;

    while (fgets(one, sizeof one, stdin) && fgets(two, sizeof two, stdin)) {
        double bodr = field(one, 1, 6), q = field(one, 7, 6), bode = field(one, 13, 6);
        double r1 = field(one, 19, 6), r2 = field(one, 25, 6), p1f = field(one, 31, 6);
        double p2f = field(one, 37, 6), dp2f = field(one, 43, 6);
        double d1 = field(two, 1, 6), d2 = field(two, 7, 6), dbode = field(two, 13, 6);
        int nbode = (int)field(two, 19, 5), np2f = (int)field(two, 24, 5);

        printf("BODR %.1f  Q %.3f  BODE %.1f  R1 %.2f  R2 %.2f  P1F %.2f  P2F %.2f  DP2F %.2f\n",
               bodr, q, bode, r1, r2, p1f, p2f, dp2f);
        printf("D1 %.1f  D2 %.1f  DBODE %.1f  NBODE %d  NP2F %d\n", d1, d2, dbode, nbode, np2f);

        double f1 = recirculation_factor(r1), f2 = recirculation_factor(r2);
        double ck = 0.003147 * bodr * q * 8.34 * (1 - p1f);

        for (int k = 0; k < nbode; k++, bode += dbode) {
            double ptf = 1 - bode / bodr / (1 - p1f);
            double least = 9999999, tp2 = p2f;

            for (int i = 0; i < np2f; i++, tp2 += dp2f) {
                double tp3 = 1 - (1 - ptf) / (1 - tp2);
                double tv1 = volume(ck, tp2, f1);
                double tv2 = volume(ck, tp3, f2) / (1 - tp2);
                if (tv1 + tv2 > least)
                    break;
                least = vt = tv1 + tv2;
                ap2 = tp2;
                p3f = tp3;
                v1 = tv1;
                v2 = tv2;
            }
            printf("\nEffluent BOD %.2f mg/l\n", bode);
            printf("One stage alone needs %.3f (1000 cu ft)\n", volume(ck, ptf, f1));
            printf("                Stage 1    Stage 2       Both\n");
            printf("Efficiency   %10.4f %10.4f %10.4f\n", ap2, p3f, ptf);
            printf("1000 cu ft   %10.3f %10.3f %10.3f\n\n", v1, v2, vt);
        }
    }
    return 0;
}
