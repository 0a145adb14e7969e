using AdsPipeline.Engine.Tabular;

namespace AdsPipeline.Stages.FollowUp.Allocate;

/// <summary>Rows of a user's table that belong together: a stratum's, a photo plot's or a draw's.</summary>
internal sealed record RowGroup(string Name, IReadOnlyList<UserRow> Rows)
{
    public UserRow First => Rows[0];

    /// <summary>Splits the rows by a column, ignoring letter case and keeping their order.</summary>
    public List<RowGroup> By(Func<UserRow, string> name) =>
        [.. Rows.GroupBy(name, StringComparer.OrdinalIgnoreCase).Select(group => new RowGroup(group.Key, [.. group]))];

    /// <summary>A value that the group has once. It may be repeated on every row, or written on one.</summary>
    public double? Single(string column, Func<UserRow, string, double?> read)
    {
        var given = Rows.Select(row => (Row: row, Value: read(row, column))).Where(cell => cell.Value is not null).ToList();
        return given.Find(cell => cell.Value != given[0].Value) is { Row: not null } other
            ? throw other.Row.Error(
                column, $"{other.Value} differs from {given[0].Value} in row {given[0].Row.Line}, also for '{Name}'. Make them agree.")
            : given.FirstOrDefault().Value;
    }
}

/// <summary>
/// The table that grows through a three-stage survey: photo plots drawn, then counted, subsampled and measured on the ground.
/// </summary>
internal static class PlotSheet
{
    public const string AllStrata = "all";
    public const string Stratum = "stratum";
    public const string FramePlots = "frame_plots";
    public const string SampledPlots = "sampled_plots";
    public const string PhotoPlot = "photo_plot";
    public const string PhotoCount = "photo_count";
    public const string PhotoProbability = "photo_probability";
    public const string Draw = "draw";
    public const string GroundPlot = "ground_plot";
    public const string GroundPhotoCount = "ground_photo_count";
    public const string GroundProbability = "ground_probability";
    public const string GroundCount = "ground_count";

    public static List<RowGroup> Strata(UserTable table) => table.Rows.Count == 0
        ? throw table.Error("has no rows below its column names. Add one for each photo plot.")
        : new RowGroup("", table.Rows).By(row => table.Has(Stratum) ? row.Text(Stratum) : AllStrata);

    public static List<RowGroup> Plots(RowGroup stratum) => stratum.By(row => row.Text(PhotoPlot));

    public static double PhotoCountOf(RowGroup plot) =>
        plot.Single(PhotoCount, Count)
            ?? throw plot.First.Error(PhotoCount, "the cell is empty. Enter the dead trees on the photo plot, or 0.");

    public static double? Count(UserRow row, string column) => row.OptionalCount(column) switch
    {
        < 0 and var count => throw row.Error(column, $"{count} is negative. Enter a count of 0 or more."),
        > 1e9 and var count => throw row.Error(column, $"{count} is too large for a plot. Correct it."),
        var count => count,
    };

    public static double? Probability(UserRow row, string column) => row.OptionalNumber(column) switch
    {
        (< 0 or > 1 or (> 0 and < 1e-12)) and var value =>
            throw row.Error(column, $"{value} is not a usable probability. Enter a number from 0 to 1, not a percentage."),
        var value => value,
    };

    public static double? Cost(UserRow row, string column) => row.OptionalNumber(column) switch
    {
        (< 1e-6 or > 1e9) and var cost => throw row.Error(column, $"{cost} cannot be the cost of a plot. Enter a number above 0."),
        var cost => cost,
    };

    public static double? Size(UserRow row, string column) => row.OptionalInteger(column) switch
    {
        (< 1 or > 10_000_000) and var size => throw row.Error(column, $"{size} cannot be a number of plots. Enter 1 to 10,000,000."),
        var size => size,
    };
}
