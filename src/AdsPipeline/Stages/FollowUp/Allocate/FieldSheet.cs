using System.Globalization;
using AdsPipeline.Engine.Tabular;

namespace AdsPipeline.Stages.FollowUp.Allocate;

/// <summary>A table that a draw hands on, for people to add their counts to.</summary>
internal sealed record FieldSheet(IReadOnlyList<string> Columns, IReadOnlyList<object?[]> Rows)
{
    private static readonly string[] NumberColumns =
    [
        PlotSheet.FramePlots, PlotSheet.PhotoCount, PlotSheet.PhotoProbability, "x", "y", "trees_per_acre", "photo_cost", "ground_cost",
    ];

    /// <summary>The user's rows with new columns after their own, which the new ones replace where the names are the same.</summary>
    public static FieldSheet Extending(UserTable table, string[] added, IEnumerable<(UserRow Row, object?[] Added)> rows)
    {
        var kept = table.Columns.ExceptBy(added.Select(Header.Key), Header.Key).ToList();

        // Numbers are written afresh, because a decimal comma would not survive in a comma-separated file.
        var numeric = kept.IntersectBy(NumberColumns.Select(Header.Key), Header.Key).ToHashSet();
        object? Value(UserRow row, string column) =>
            numeric.Contains(column) ? row.OptionalNumber(column) : NumberIfNegative(row.OptionalText(column));
        return new([.. kept, .. added],
            [.. rows.Select(entry => (object?[])[.. kept.Select(column => Value(entry.Row, column)), .. entry.Added])]);
    }

    /// <summary>As text, a longitude would be taken for a formula and given an apostrophe.</summary>
    private static object? NumberIfNegative(string? text) =>
        text is ['-', ..] && decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : text;
}
