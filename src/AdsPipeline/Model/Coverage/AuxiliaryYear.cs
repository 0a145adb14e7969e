namespace AdsPipeline.Model.Coverage;

/// <summary>One year's evidence of damage on each transect of the frame.</summary>
/// <param name="Values">By rank; none negative, and not all zero.</param>
/// <param name="SeenShare">The share of the forest for which there was data.</param>
internal sealed record AuxiliaryYear(int Year, double[] Values, double SeenShare)
{
    /// <param name="rows">By year and then transect.</param>
    public static List<AuxiliaryYear> Of(IEnumerable<TransectAuxiliary> rows, SamplingFrame frame) =>
    [
        .. rows.GroupBy(row => row.Year)
            .Where(year => year.Select(row => row.TransectId).SequenceEqual(frame.Ids))
            .Select(year => new AuxiliaryYear(
                year.Key,
                [.. year.Select(row => row.Auxiliary)],
                year.Zip(frame.Sizes, (row, size) => row.SeenShare * size).Sum() / frame.Sizes.Sum())),
    ];

    /// <summary>What clouds and gaps mean for the user; null if there were next to none.</summary>
    public string? GapNote() => SeenShare >= 0.995 ? null
        : $"The auxiliary values{(Year == 0 ? "" : $" for {Year}")} have no data on {1 - SeenShare:0%} of the forest, "
            + "which is given the mean of the rest.";
}
