using System.Text.RegularExpressions;
using AdsPipeline.Engine.Tabular;

namespace AdsPipeline.Model.Surveys;

/// <summary>Tells which polygons of a surveyed-area layer were flown. Thread-safe.</summary>
internal sealed partial class FlownMarks
{
    private static readonly string[] Subjects =
        ["flown", "surveyed", "fl", "fly", "flight", "survey", "covered", "assessed", "survole", "survolé"];

    private readonly SurveyLayer layer;
    private readonly SurveyCells cells;

    // F stands for "flown" beside NF, and for "false" beside T.
    private readonly bool? meaningOfF;

    private readonly UnnamedField? unnamed;

    public FlownMarks(SurveyLayer layer, SurveyCells cells)
    {
        this.layer = layer;
        this.cells = cells;
        if (layer.Role != LayerRole.Surveyed)
        {
            return;
        }

        if (layer.Fields.Places("flown") is [var place, ..])
        {
            var marks = layer.Read().Select(feature => Header.Key(CellText.Text(feature.Values[place]))).ToHashSet();
            var isLetterPair = marks.Overlaps(["nf", "nfl", "n"])
                || Header.Key(layer.Fields.NameAt(place)) == "flnfl";
            meaningOfF = marks.Contains("t") ? false : isLetterPair ? true : null;
        }
        else if (!layer.IsNotFlown)
        {
            unnamed = FindUnnamedField();
        }
    }

    /// <summary>A polygon without a mark is what its layer's name says.</summary>
    public bool WasFlown(FeatureValues values)
    {
        if (unnamed is not null)
        {
            return !unnamed.Denials.Contains(CellText.Text(values[unnamed.Place]));
        }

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

    /// <summary>The values of a field that say "not flown": in so many words, or as the answer to its name.</summary>
    private static HashSet<string> Denials(string field, HashSet<string> values)
    {
        var question = Question().Match(Header.Key(field));
        var isAnswered = question.Success
            && values.All(value => CellText.YesOrNo(value, Subjects).Problem is null);
        var answerOfDenial = question.Groups["not"].Success;
        return isAnswered
            ? [.. values.Where(value => CellText.YesOrNo(value, Subjects).Value == answerOfDenial)]
            : [.. values.Where(value => Denial().IsMatch(value))];
    }

    /// <summary>Agencies give this field any name, such as STATUS or IS_SURVEYED, so it is known by its values.</summary>
    private UnnamedField? FindUnnamedField()
    {
        int[] unused = [.. Enumerable.Range(0, layer.Fields.Names.Count).Except(layer.Fields.Positions)];
        var values = Array.ConvertAll(unused, _ => new HashSet<string>());
        foreach (var feature in unused.Length > 0 ? layer.ReadFields(unused) : [])
        {
            foreach (var (index, cell) in feature.Values.Index())
            {
                values[index].Add(CellText.Text(cell));
            }
        }

        foreach (var (position, seen) in unused.Zip(values))
        {
            var name = layer.Fields.Names[position];
            if (Denials(name, seen) is { Count: > 0 } denials)
            {
                layer.Log.Warn(
                    $"{layer.Place}: polygons whose {name} is '{denials.Min(StringComparer.Ordinal)}'"
                    + $"{(denials.Count > 1 ? " or the like" : "")} count as not flown. "
                    + "To settle which field says so, name it with `fields: { flown: NAME }`.");
                return new(layer.Fields.AlsoRead(name)!.Value, denials);
            }
        }

        return null;
    }

    private Reading<bool> Read(object? cell) => CellText.Text(cell).ToUpperInvariant() switch
    {
        "NF" or "NFL" => new(false),
        "F" => new(meaningOfF, meaningOfF is null ? "stands for either flown or false. Write yes or no." : null),
        "-1" => default,
        var text when Denial().IsMatch(text) => new(false),
        _ => CellText.YesOrNo(cell, Subjects),
    };

    // A reason may follow, as in "Not flown - smoke". "Not flown in 2019" is a remark on something else.
    [GeneratedRegex(
        @"^(?:not|non|un|no)[ _-]?(?:flown|surveyed|survey|fly|survol[eé]e?)(?: ?[-:;,(].*| due .*| area| zone)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Denial();

    [GeneratedRegex("^(?:is|was|area)?(?<not>not|un)?(?:flown|surveyed)(?:yn|ind|flag|status|stat|code|cd)?$")]
    private static partial Regex Question();

    private sealed record UnnamedField(int Place, HashSet<string> Denials);
}
