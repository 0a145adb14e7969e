namespace AdsPipeline.Statistics.Risk;

/// <summary>
/// The Shore-Safranyik rating of a stand for mountain pine beetle, in the continuous form of Nelson and Boots (2007), section 3.
/// Susceptibility is percent pine × age factor × density or diameter factor × location factor. An unknown (NaN) input gives NaN.
/// </summary>
public static class ShoreSafranyik
{
    /// <summary>Table 1.</summary>
    public static double AgeFactor(double years) => years switch
    {
        <= 40 or > 520 => 0,
        <= 80 => Math.Min(1, 0.1 + 0.1 * Math.Pow((years - 40) / 10, 1.585)),
        <= 120 => 1,
        _ => 1 - 0.05 * (years - 120) / 20,
    };

    /// <summary>Table 2. From 650 to 750 stems the exponent is 0.5, misprinted there: only this meets the rows on both sides.</summary>
    public static double DensityFactor(double stemsPerHectare) => stemsPerHectare switch
    {
        < 0 => throw new ArgumentOutOfRangeException(nameof(stemsPerHectare), stemsPerHectare, "A density cannot be negative."),
        < 650 => 0.0824 * Math.Pow(stemsPerHectare / 250, 2),
        < 750 => 1 - 0.7 * Math.Sqrt(3 - stemsPerHectare / 250),
        <= 1500 => 1,
        _ => 1 / (0.9 + 0.1 * Math.Exp(0.4796 * (stemsPerHectare / 250 - 6))),
    };

    /// <summary>Table 4, which stands in for the density factor where an inventory has no stem counts.</summary>
    public static double DiameterFactor(double centimetres) => centimetres switch
    {
        < 0 => throw new ArgumentOutOfRangeException(nameof(centimetres), centimetres, "A diameter cannot be negative."),
        <= 20 => 0.1,
        <= 22.5 => 0.6,
        <= 25 => 0.8,
        > 25 => 1,
        double.NaN => double.NaN,
    };

    /// <summary>Eq. 3 and table 3, which were fitted to British Columbia's climate.</summary>
    /// <param name="longitude">Degrees east, so negative in North America. Eq. 3 itself counts degrees west.</param>
    public static double LocationFactor(double longitude, double latitude, double elevationMetres)
    {
        var warmth = 24.4 * -longitude - 121.9 * latitude - elevationMetres + 4545.11;
        return warmth > 0 ? 1 : 1 / (0.9 + 0.1 * Math.Exp(-0.8 * warmth / 250));
    }

    /// <summary>Eq. 1, from 0 to 100. One factor of zero settles it, even when another is unknown.</summary>
    /// <param name="pinePercent">Susceptible pine as a percentage of basal area (eq. 2), or pine as a percentage of the stand.</param>
    /// <param name="sizeFactor"><see cref="DensityFactor"/> or <see cref="DiameterFactor"/>.</param>
    public static double Susceptibility(double pinePercent, double ageFactor, double sizeFactor, double locationFactor)
    {
        RequireWithin(pinePercent, 100, nameof(pinePercent));
        RequireWithin(ageFactor, 1, nameof(ageFactor));
        RequireWithin(sizeFactor, 1, nameof(sizeFactor));
        RequireWithin(locationFactor, 1, nameof(locationFactor));
        return pinePercent == 0 || ageFactor == 0 || sizeFactor == 0 || locationFactor == 0
            ? 0
            : pinePercent * ageFactor * sizeFactor * locationFactor;
    }

    /// <summary>Eq. 4, from 0 to 100. Its last exponent is -2.78 B, misprinted as -278 B; its peak of 100.39 is cut to 100.</summary>
    /// <param name="susceptibility">From 0 to 100.</param>
    /// <param name="pressure">From 0 to 1; see <see cref="BeetlePressure"/>.</param>
    public static double Risk(double susceptibility, double pressure)
    {
        RequireWithin(susceptibility, 100, nameof(susceptibility));
        RequireWithin(pressure, 1, nameof(pressure));
        if (susceptibility == 0 || pressure == 0)
        {
            return 0;
        }

        var exponent = 1.77 * Math.Log(susceptibility) - 0.0177 * susceptibility + 2.78 * (Math.Log(pressure) - pressure);
        return Math.Min(100, 2.74 * Math.Exp(exponent));
    }

    private static void RequireWithin(double value, double most, string name)
    {
        if (value < 0 || value > most)
        {
            throw new ArgumentOutOfRangeException(name, value, $"Must be from 0 to {most}.");
        }
    }
}
