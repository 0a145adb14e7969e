using System.CommandLine;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Cli.Commands.Sampling;

/// <summary>What `simulate`, `plan` and `estimate` have in common.</summary>
internal static class SamplingOptions
{
    public static CheckedOption<long> Seed() => new("--seed", "N", typeof(ProjectSettings), nameof(ProjectSettings.Seed));

    public static CheckedOption<int> Strata() => new("--strata", "N", typeof(SamplingSettings), nameof(SamplingSettings.Strata));

    public static CheckedOption<double> TransectCost() =>
        new("--transect-cost", "COST", typeof(SamplingSettings), nameof(SamplingSettings.TransectCost));

    public static CheckedOption<MissingRows> Missing() =>
        new("--missing", "unflown|zero", new("What a transect with no row in the table means; unflown by default."));

    public static CheckedOption<int> Year(string name, string description) =>
        new(name, "YEAR", new(description) { Min = SurveySource.FirstYear, Max = SurveySource.LastYear });

    /// <summary>Refuses settings that options have made inconsistent, naming the option.</summary>
    public static T Checked<T>(T settings)
        where T : ICheckedSettings =>
        settings.Check().Select(found => $"--{found.Key.Replace('_', '-')}: {found.Problem}").ToList() is [_, ..] problems
            ? throw new InputException(string.Join("\nerror: ", problems))
            : settings;

    /// <summary>Records as their table's columns and values.</summary>
    public static (List<string> Columns, IEnumerable<object?[]> Rows) Cells<TRow>(IEnumerable<TRow> rows)
        where TRow : notnull
    {
        var columns = TableDefinition.Of<TRow>().Columns.ToList();
        static object? Value(ColumnDefinition column, TRow row) =>
            column.Name == "year" && column.ValueOf(row) is TransectTable.NoYear ? null : column.ValueOf(row);
        return (columns.ConvertAll(column => column.Name), rows.Select(row => columns.Select(column => Value(column, row)).ToArray()));
    }

    public static void Print<TRow>(TextWriter output, RowFormat format, IEnumerable<TRow> rows)
        where TRow : notnull
    {
        var (columns, cells) = Cells(rows);
        RowWriter.Write(output, format, columns, cells);
    }

    public static void Note(ParseResult parsed, IEnumerable<string> sentences)
    {
        foreach (var sentence in sentences)
        {
            parsed.InvocationConfiguration.Error.WriteLine($"note: {sentence}");
        }
    }
}
