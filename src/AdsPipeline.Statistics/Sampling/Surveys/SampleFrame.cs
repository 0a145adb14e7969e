using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Surveys;

/// <summary>
/// The transects that could be flown, and what is known of them before the flight.
/// Every list has one value for each transect, in order across the area.
/// </summary>
/// <param name="forest">Each transect's forest area, above zero. Give equal values if it is unknown.</param>
public sealed class SampleFrame(IReadOnlyList<double> forest)
{
    /// <summary>Each transect's forest area.</summary>
    public IReadOnlyList<double> Forest { get; } = forest ?? throw new ArgumentNullException(nameof(forest));

    /// <summary>The damage in earlier surveys, oldest first. NaN marks a transect that was not flown.</summary>
    public IReadOnlyList<IReadOnlyList<double>> EarlierYears { get; init; } = [];

    /// <summary>For the design <c>assisted</c>: a value, not negative, that rises with this year's damage.</summary>
    public IReadOnlyList<double>? Auxiliary { get; init; }

    /// <summary>For the designs <c>stratified</c> and <c>optimal</c>.</summary>
    public int Strata { get; init; } = 5;

    /// <summary>What is wrong with the lists, or null.</summary>
    internal string? Problem()
    {
        static bool IsAmount(double value) => double.IsFinite(value) && value >= 0;
        bool Fits(IReadOnlyList<double>? values, Func<double, bool> valid) => values?.Count == Forest.Count && values.All(valid);
        if (!Fits(Forest, size => IsAmount(size) && size > 0))
        {
            return "Forest needs finite values above zero.";
        }

        if (EarlierYears?.All(year => Fits(year, value => double.IsNaN(value) || IsAmount(value))) != true)
        {
            return $"Each of EarlierYears needs {Forest.Count} values, none negative or infinite.";
        }

        if (Auxiliary is not null && !Fits(Auxiliary, IsAmount))
        {
            return $"Auxiliary needs {Forest.Count} finite values, none negative.";
        }

        return Strata < 1 ? "Strata must be at least 1." : null;
    }

    /// <summary>A copy, so that later changes to the caller's lists cannot alter a drawn sample.</summary>
    internal DesignInputs Inputs()
    {
        double[] sizes = [.. Forest];
        var history = new DamageHistory(EarlierYears.Select(year => year.ToArray()), sizes);
        return new DesignInputs(sizes, Strata) { Auxiliary = Auxiliary?.ToArray() }.For(history);
    }
}
