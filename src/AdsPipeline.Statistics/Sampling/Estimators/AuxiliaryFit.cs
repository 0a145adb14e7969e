namespace AdsPipeline.Statistics.Sampling.Estimators;

/// <summary>
/// Corrects a total for the sample's luck, which shows in how far it misses the known total of the auxiliary values
/// (Särndal, Swensson and Wretman 1992, chapter 6). Fitting the slope to the sample leaves a bias of order 1/n.
/// </summary>
/// <param name="Slope">Damage for each unit of the auxiliary; zero if the sample shows no rise.</param>
/// <param name="DegreesOfFreedom">Those left for the residuals' variance.</param>
/// <param name="Inflation">What that variance is multiplied by, since a fitted slope flatters it.</param>
internal readonly record struct AuxiliaryFit(double Slope, double DegreesOfFreedom, double Inflation)
{
    /// <summary>With fewer lines, a slope would leave nothing from which to judge the error.</summary>
    public const int FewestLines = 5;

    // A line through the origin explains all of the damage, so a slope far above it is the sample's accident.
    private const double MostOverRatio = 1.5;

    /// <summary>
    /// The slope is fitted to the differences between neighbours, because only these cause a spread sample's error.
    /// It is shrunk by t²/(t² + 1), so that a raster of noise does little harm.
    /// </summary>
    /// <param name="damage">Each line's damage times its weight, in frame order.</param>
    /// <param name="auxiliary">Each line's auxiliary value times its weight.</param>
    public static AuxiliaryFit Of(ReadOnlySpan<double> damage, ReadOnlySpan<double> auxiliary)
    {
        var freedom = SuccessiveDifferences.DegreesOfFreedom(damage.Length);
        var products = 0.0;
        var damageSquares = 0.0;
        var auxiliarySquares = 0.0;
        for (var position = 1; position < damage.Length; position++)
        {
            var damageStep = damage[position] - damage[position - 1];
            var auxiliaryStep = auxiliary[position] - auxiliary[position - 1];
            products += damageStep * auxiliaryStep;
            damageSquares += damageStep * damageStep;
            auxiliarySquares += auxiliaryStep * auxiliaryStep;
        }

        if (damage.Length < FewestLines || products <= 0)
        {
            return new AuxiliaryFit(0, freedom, 1);
        }

        var explained = products / damageSquares * products / auxiliarySquares;
        var evidence = explained * (freedom - 1);
        var shrunk = products / auxiliarySquares * evidence / (evidence + Math.Max(0, 1 - explained));
        var ratio = SeriesMoments.Sum(damage) / SeriesMoments.Sum(auxiliary);
        return new AuxiliaryFit(Math.Min(shrunk, MostOverRatio * ratio), freedom - 1, freedom / (freedom - 1));
    }
}
