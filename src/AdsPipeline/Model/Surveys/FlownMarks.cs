using AdsPipeline.Engine.Tabular;

namespace AdsPipeline.Model.Surveys;

/// <summary>Tells which polygons of a surveyed-area layer were flown. Thread-safe.</summary>
internal sealed class FlownMarks
{
    private static readonly string[] Subjects = ["flown", "surveyed", "fl", "fly"];

    private readonly SurveyLayer layer;
    private readonly SurveyCells cells;

    // F stands for "flown" beside NF, and for "false" beside T.
    private readonly bool? meaningOfF;

    public FlownMarks(SurveyLayer layer, SurveyCells cells)
    {
        this.layer = layer;
        this.cells = cells;
        if (layer.Role == LayerRole.Surveyed && layer.Fields.Places("flown") is [var place, ..])
        {
            var marks = layer.Read().Select(feature => Header.Key(CellText.Text(feature.Values[place]))).ToHashSet();
            var isLetterPair = marks.Overlaps(["nf", "nfl", "n"])
                || Header.Key(layer.Fields.NameAt(place)) == "flnfl";
            meaningOfF = marks.Contains("t") ? false : isLetterPair ? true : null;
        }
    }

    /// <summary>A polygon without a mark is what its layer's name says.</summary>
    public bool WasFlown(FeatureValues values)
    {
        foreach (var place in layer.Fields.Places("flown"))
        {
            var reading = Read(values[place]);
            if (reading.Value is { } wasFlown)
            {
                return wasFlown;
            }

            if (reading.Problem is { } problem)
            {
                cells.NoteUnread(
                    values, place,
                    $"{problem} Meanwhile its polygon counts as {(layer.IsNotFlown ? "not " : "")}flown.");
            }
        }

        return !layer.IsNotFlown;
    }

    private Reading<bool> Read(object? cell) => CellText.Text(cell).ToUpperInvariant() switch
    {
        "NF" or "NFL" => new(false),
        "F" => new(meaningOfF, meaningOfF is null ? "stands for either flown or false. Write yes or no." : null),
        "-1" => default,
        _ => CellText.YesOrNo(cell, Subjects),
    };
}
