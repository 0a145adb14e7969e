using AdsPipeline.Statistics.Accuracy;

namespace AdsPipeline.Stages.Patterns.Accuracy;

/// <summary>All that is reported about a set of pairs, as the rows that both the stage and the command give.</summary>
internal sealed class AccuracyReport
{
    public AccuracyReport(IReadOnlyList<CountPair> pairs)
    {
        var accuracy = new SurveyAccuracy(pairs);
        var obstacle = CountErrorModel.Obstacle(pairs);

        // Equal errors at a few sites do not show that the bias is known exactly.
        var margin = accuracy.BiasMargin > 0 ? accuracy.BiasMargin : null;
        Summary = new(
            accuracy.Pairs, accuracy.AerialTrees, accuracy.FieldTrees,
            accuracy.Bias, accuracy.Bias - margin, accuracy.Bias + margin, accuracy.RelativeBias,
            accuracy.MeanAbsoluteError, accuracy.RootMeanSquareError, accuracy.OvercountedShare, accuracy.UndercountedShare,
            accuracy.Full.Agreement, accuracy.Classed.Agreement, obstacle is null ? null : $"No count-error model was fitted: {obstacle}.");
        Within = [.. SurveyAccuracy.PublishedMargins.Select(trees => new AccuracyWithin(trees, accuracy.ShareWithin(trees)))];
        Cells = [.. CellsOf(MatrixKind.Full, accuracy.Full), .. CellsOf(MatrixKind.Classed, accuracy.Classed)];
        Classes = [.. ClassesOf(MatrixKind.Full, accuracy.Full), .. ClassesOf(MatrixKind.Classed, accuracy.Classed)];
        Fits = obstacle is null ? [.. Enum.GetValues<CountErrorForm>().SelectMany(form => FitsOf(pairs, form))] : [];
    }

    public AccuracySummary Summary { get; }

    public IReadOnlyList<AccuracyWithin> Within { get; }

    /// <summary>By matrix, then aerial class, then field class.</summary>
    public IReadOnlyList<AccuracyCell> Cells { get; }

    public IReadOnlyList<AccuracyClass> Classes { get; }

    public IReadOnlyList<CountErrorFit> Fits { get; }

    /// <summary>A percentage to one decimal, without its sign. Only none reads as 0, and only all as 100.</summary>
    public static string Percent(double? share) => share switch
    {
        > 0 and < 0.0005 => "<0.1",
        >= 0.9995 and < 1 => ">99.9",
        _ => $"{share * 100:0.0}",
    };

    private static IEnumerable<AccuracyCell> CellsOf(MatrixKind kind, ErrorMatrix matrix) =>
        from aerial in matrix.Classes.Index()
        from field in matrix.Classes.Index()
        let sites = matrix[aerial.Index, field.Index]
        select new AccuracyCell(kind, aerial.Item.Label, field.Item.Label, aerial.Item.Least, field.Item.Least, sites);

    private static IEnumerable<AccuracyClass> ClassesOf(MatrixKind kind, ErrorMatrix matrix) => matrix.Classes.Select((counts, place) =>
        new AccuracyClass(
            kind, counts.Label, counts.Least, matrix.AerialTotal(place), matrix.FieldTotal(place),
            matrix.Commission(place), matrix.Omission(place)));

    private static IEnumerable<CountErrorFit> FitsOf(IReadOnlyList<CountPair> pairs, CountErrorForm form) =>
        from fit in CountErrorModel.Fit(pairs, form).Fits
        let gamma = fit.Distribution
        select new CountErrorFit(form, fit.Class.Label, fit.Pairs, gamma.ZeroShare, gamma.Shape, gamma.Scale, gamma.Mean, fit.Fallback);
}
