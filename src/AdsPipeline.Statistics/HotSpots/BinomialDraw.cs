using MathNet.Numerics;

namespace AdsPipeline.Statistics.HotSpots;

/// <summary>
/// Exact binomial draws in constant time. MathNet's sampler takes one step a trial, and a survey can have a billion trees.
/// </summary>
internal static class BinomialDraw
{
    public static long Next(long trials, double chance, RandomSource random) =>
        trials == 0 || chance <= 0 ? 0
        : chance > 0.5 ? trials - Next(trials, 1 - chance, random)
        : trials * chance < 10 ? ByInversion(trials, chance, random)
        : ByRejection(trials, chance, random);

    private static long ByInversion(long trials, double chance, RandomSource random)
    {
        var odds = chance / (1 - chance);
        var mass = Math.Exp(trials * (chance < 1e-8 ? -chance : Math.Log(1 - chance)));
        long successes = 0;
        for (var rest = random.NextDouble() - mass; rest > 0 && mass > 0 && successes < trials; rest -= mass)
        {
            successes++;
            mass *= odds * (trials - successes + 1) / successes;
        }

        return successes;
    }

    // Hörmann (1993), algorithm BTRS: transformed rejection with a squeeze. The letters are his.
    private static long ByRejection(long n, double p, RandomSource random)
    {
        var deviation = Math.Sqrt(n * p * (1 - p));
        var b = 1.15 + (2.53 * deviation);
        var a = -0.0873 + (0.0248 * b) + (0.01 * p);
        var mode = Math.Floor((n + 1) * p);
        while (true)
        {
            double u = random.NextDouble() - 0.5, v = random.NextDouble(), us = 0.5 - Math.Abs(u);
            var k = Math.Floor((((2 * a / us) + b) * u) + (n * p) + 0.5);
            if (k < 0 || k > n)
            {
                continue;
            }

            if ((us >= 0.07 && v <= 0.92 - (4.2 / b))
                || Math.Log(v * (2.83 + (5.1 / b)) * deviation / ((a / (us * us)) + b)) <= LogMass(k) - LogMass(mode))
            {
                return (long)k;
            }
        }

        double LogMass(double k) => (k * Math.Log(p / (1 - p))) - SpecialFunctions.GammaLn(k + 1) - SpecialFunctions.GammaLn(n - k + 1);
    }
}
