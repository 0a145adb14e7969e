using System.Text;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;

namespace AdsPipeline.Stages.Preparation.Summary;

/// <summary>Lays a summary out as a workbook for people, and as one table for programs.</summary>
internal sealed class SummaryFiles(YearSummary summary, AreaUnit areaUnit)
{
    private const string AreaFormat = "#,##0.0", ChangeFormat = "+#,##0.0;-#,##0.0;0.0";
    private const int Decimals = 4, TextWidth = 28, NoteWidth = 100;

    private string UnitName => areaUnit == AreaUnit.Acres ? "acres" : "ha";

    public void Write(UnitContext unit)
    {
        Field agent = new("agent", "Agent", line => line.Subject.Agent);
        Field group = new("group", "Family", line => line.Subject.Group);
        Field code = new("code", "Code", line => line.Subject.Code);
        Field name = new("name", "Name", line => line.Subject.Name);
        Field flown = new("surveyed_percent", $"Flown {summary.Year} (%)", line => Rounded(100 * line.Now.SurveyedShare), AreaFormat);
        Field note = new("note", "Note", line => line.Note);
        Field same = new("same_ground", "Same ground", line => line.SameGround);
        Field[] areas = [.. AreaFields()];
        Part[] parts =
        [
            new("agent", "Agents", summary.Agents(), [agent, .. areas, flown, note]),
            new("cause", "Causes", [.. summary.Causes()], [code, name, group, .. areas, note]),
            new("host", "Hosts", [.. summary.Hosts()], [agent, code, name, .. areas, note]),
            new("zone", "Zones", [.. summary.Zones()], [group with { Title = "Layer" }, name with { Title = "Zone" }, agent, .. areas, flown, note]),
        ];

        var stem = $"summary/summary_{summary.Year}";
        WriteCsv(unit.PublishedFile($"{stem}.csv"), parts, [agent, group, code, name, .. areas, flown, same, note]);
        Workbook.Write(unit.PublishedFile($"{stem}.xlsx"), [.. parts.Where(part => part.Lines.Count > 0).Select(SheetOf), Notes()]);
    }

    /// <summary>Adding 0 turns a negative zero into a plain one.</summary>
    private static double? Rounded(double? value) => value is { } number && double.IsFinite(number) ? Math.Round(number, Decimals) + 0.0 : null;

    private WorkbookSheet SheetOf(Part part)
    {
        var fields = part.Fields.Where(field => summary.PreviousYear is not null || !field.NeedsPreviousYear).ToList();
        return new(
            part.Title,
            fields.ConvertAll(field => new WorkbookColumn(field.Title, field.Format, WidthOf(field))),
            part.Lines.Select(line => fields.Select(field => field.ValueOf(line)).ToArray()));
    }

    private static int WidthOf(Field field) => field.Name switch
    {
        "note" => NoteWidth,
        "code" => TextWidth / 3,
        _ => field.Format is null ? TextWidth : field.Title.Length + 3,
    };

    private IEnumerable<Field> AreaFields()
    {
        var perHectare = areaUnit == AreaUnit.Acres ? 1 / Units.HectaresPerAcre : 1;
        foreach (var (title, hectares) in (IEnumerable<(string, Func<Figures, double>)>)
            [("Footprint", figures => figures.FootprintHa), ("Affected", figures => figures.AffectedHa)])
        {
            var name = title.ToLowerInvariant();
            double Now(SummaryLine line) => perHectare * hectares(line.Now);
            double? Before(SummaryLine line) => line.Before is null ? null : perHectare * hectares(line.Before);
            yield return new($"{name}_{UnitName}", $"{title} {summary.Year} ({UnitName})", line => Rounded(Now(line)), AreaFormat);
            yield return new(
                $"previous_{name}_{UnitName}", $"{title} {summary.PreviousYear} ({UnitName})",
                line => Rounded(Before(line)), AreaFormat, NeedsPreviousYear: true);
            yield return new(
                $"{name}_change_{UnitName}", $"{title} change ({UnitName})",
                line => Rounded(Now(line) - Before(line)), ChangeFormat, NeedsPreviousYear: true);
            yield return new(
                $"{name}_change_percent", $"{title} change (%)",
                line => Rounded(100 * ((Now(line) / Before(line)) - 1)), ChangeFormat, NeedsPreviousYear: true);
        }

        yield return new(
            $"unrated_{UnitName}", $"Unrated {summary.Year} ({UnitName})",
            line => Rounded(perHectare * line.Now.Rating.UnratedHa), AreaFormat);
        yield return new(
            $"previous_unrated_{UnitName}", $"Unrated {summary.PreviousYear} ({UnitName})",
            line => Rounded(perHectare * line.Before?.Rating.UnratedHa), AreaFormat, NeedsPreviousYear: true);
    }

    private void WriteCsv(string path, Part[] parts, Field[] fields)
    {
        // Without the byte order mark, Excel misreads accents in names.
        using var file = new StreamWriter(path, append: false, new UTF8Encoding(encoderShouldEmitUTF8Identifier: true));
        var rows = parts.SelectMany(part => part.Lines, (part, line) =>
            (object?[])[part.Name, summary.Year, summary.PreviousYear, .. fields.Select(field => field.ValueOf(line))]);
        RowWriter.Write(
            file, RowFormat.Csv, ["by", "year", "previous_year", .. fields.Select(field => field.Name)], rows, forSpreadsheet: true);
    }

    private WorkbookSheet Notes()
    {
        string[] notes =
        [
            summary.PreviousYear is { } previous
                ? $"The survey of {summary.Year}, beside the survey before it, of {previous}."
                : $"The survey of {summary.Year}. There is no earlier survey to compare it with.",
            .. summary.Cautions,
            "Footprint: the ground under the mapped damage, with overlaps counted once.",
            "Affected: the footprint weighted by its percent affected. Overlaps take the highest.",
            "Unrated: the footprint without a percent affected. It adds nothing to the affected area.",
            "Flown: the share of the zone, or for agents of the transects' frame, that was flown. Empty if it is not recorded.",
            "Agents, causes and hosts can share ground, and zones can overlap, so lines do not add up. The agent 'all' is the total.",
            "A cause or host without a code was not recorded. One without a name has a code that is not known.",
        ];
        return new("Notes", [new("Note", null, NoteWidth)], notes.Select(text => (object?[])[text]));
    }

    /// <param name="Name">The column in the CSV file.</param>
    /// <param name="Title">The column in the workbook.</param>
    /// <param name="Format">Null for text.</param>
    private sealed record Field(
        string Name, string Title, Func<SummaryLine, object?> ValueOf, string? Format = null, bool NeedsPreviousYear = false);

    private sealed record Part(string Name, string Title, List<SummaryLine> Lines, Field[] Fields);
}
