using AdsPipeline.Statistics.Accuracy;

namespace AdsPipeline.Stages.Patterns.Accuracy;

internal enum MatrixKind
{
    Full,
    Classed,
}

[Table("field_pair", "Each site whose trees were counted both from the air and on the ground.")]
internal sealed record FieldPair(
    [Column("The count from the air.", "trees")] int AerialTrees,
    [Column("The count on the ground.", "trees")] int FieldTrees,
    [Column("Survey year; NULL where the file has none.")] int? Year,
    [Column("Easting in the project's CRS; NULL where the file has none.", "m")] double? X,
    [Column("Northing in the project's CRS.", "m")] double? Y)
{
    public CountPair Counts => new(AerialTrees, FieldTrees);
}

[Table("survey_accuracy", "Aerial counts against field counts, over all pairs. An error is aerial minus field.")]
internal sealed record AccuracySummary(
    [Column("Sites with both counts.")] int Pairs,
    [Column("The sum of the aerial counts.", "trees")] long AerialTrees,
    [Column("The sum of the field counts.", "trees")] long FieldTrees,
    [Column("The mean error; positive when the survey overcounts.", "trees")] double Bias,
    [Column("The lower end of its 95% t interval; NULL where the errors do not vary.", "trees")] double? BiasLow,
    [Column("The upper end.", "trees")] double? BiasHigh,
    [Column("The bias as a share of the mean field count.")] double? RelativeBias,
    [Column("The mean size of an error.", "trees")] double MeanAbsoluteError,
    [Column("The root of the mean squared error.", "trees")] double RootMeanSquareError,
    [Column("The share of sites counted too high, 0 to 1.")] double OvercountedShare,
    [Column("The share counted too low.")] double UndercountedShare,
    [Column("The share on the diagonal of the full error matrix.")] double FullAgreement,
    [Column("The share on the diagonal of the classed error matrix.")] double ClassedAgreement,
    [Column("Why no count-error model was fitted, or NULL.")] string? Note);

[Table("accuracy_within", "How often the aerial count is close to the field count.")]
internal sealed record AccuracyWithin(
    [Column("The largest difference allowed.", "trees")] int Trees,
    [Column("The share of sites within it, 0 to 1.")] double Share);

[Table("accuracy_matrix", "The error matrices, one row a cell, zeros included.")]
internal sealed record AccuracyCell(
    [Column("full, with counts up to 15 singly, or classed: 0, 1-5, 6-10 and >10.")] MatrixKind Matrix,
    [Column("The class of the aerial count.")] string AerialClass,
    [Column("The class of the field count.")] string FieldClass,
    [Column("The least count of the aerial class, for ordering.", "trees")] int AerialLeast,
    [Column("The least count of the field class, for ordering.", "trees")] int FieldLeast,
    [Column("Sites in the cell.")] int Pairs);

[Table("accuracy_class", "The margins of the error matrices.")]
internal sealed record AccuracyClass(
    [Column("full or classed.")] MatrixKind Matrix,
    [Column("The class.")] string CountClass,
    [Column("Its least count.", "trees")] int LeastTrees,
    [Column("Sites put in it from the air.")] int AerialPairs,
    [Column("Sites that belong in it by their field count.")] int FieldPairs,
    [Column("The share of aerial_pairs that belong in another class, 0 to 1.")] double? Commission,
    [Column("The share of field_pairs that were put in another class; NULL for 0 if no aerial count is 0.")] double? Omission);

[Table("count_error_model", "The zero-inflated gamma distributions of the true count at a point. A gamma value is rounded up.")]
internal sealed record CountErrorFit(
    [Column("published, with one distribution, or conditional, with one for each aerial class.")] CountErrorForm Form,
    [Column("The aerial counts that it serves.")] string AerialClass,
    [Column("Pairs in the class.")] int Pairs,
    [Column("The probability of no trees.")] double ZeroShare,
    [Column("The gamma's shape.")] double Shape,
    [Column("The gamma's scale.", "trees")] double Scale,
    [Column("The distribution's mean, zeros included.", "trees")] double MeanTrees,
    [Column("Why the class uses the fit to all pairs, or NULL.")] string? Fallback);
