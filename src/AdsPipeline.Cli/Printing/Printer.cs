using System.CommandLine;
using System.Text.Json;
using AdsPipeline.Cli.Options;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Model.Plans;

namespace AdsPipeline.Cli.Printing;

/// <summary>
/// The one way in which commands print. Results go to standard output in the chosen --format,
/// and notes and warnings to standard error, so that a program which reads the results meets no sentence.
/// </summary>
internal sealed class Printer(ParseResult parsed)
{
    public RowFormat Format { get; } =
        (RowFormat?)parsed.CommandResult.Command.Options.OfType<FormatOption>().SingleOrDefault()?.ReadOne(parsed) ?? RowFormat.Table;

    /// <summary>Standard output, for a result that is streamed in a form of its own.</summary>
    public TextWriter Output => parsed.InvocationConfiguration.Output;

    /// <summary>Standard error.</summary>
    public TextWriter Log => parsed.InvocationConfiguration.Error;

    /// <summary>A record's values under the names that they have in the database.</summary>
    public static OrderedDictionary<string, object?> Fields<TRow>(TRow row)
        where TRow : notnull
    {
        var fields = new OrderedDictionary<string, object?>();
        foreach (var column in TableDefinition.Of<TRow>().Columns)
        {
            var value = column.ValueOf(row);
            fields[column.Name] = column.Name == "year" && value is TransectTable.NoYear ? null : value;
        }

        return fields;
    }

    /// <summary>Writes records to NAME.csv in the folder, where NAME is their table's.</summary>
    public static void Save<TRow>(string folder, IEnumerable<TRow> rows)
        where TRow : notnull
    {
        var table = TableDefinition.Of<TRow>();
        var columns = table.Columns.Select(column => column.Name).ToList();
        RowWriter.WriteCsvFile(Path.Combine(folder, $"{table.Name}.csv"), columns, rows.Select(row => Fields(row).Values.ToArray()));
    }

    /// <param name="format">In place of the chosen one.</param>
    public void Rows(IReadOnlyList<string> columns, IEnumerable<object?[]> rows, RowFormat? format = null) =>
        RowWriter.Write(Output, format ?? Format, columns, rows, forSpreadsheet: true);

    /// <param name="isShown">Picks columns by name.</param>
    public void Rows<TRow>(IEnumerable<TRow> rows, Func<string, bool>? isShown = null)
        where TRow : notnull
    {
        var columns = TableDefinition.Of<TRow>().Columns.Select(column => column.Name).Where(isShown ?? (_ => true)).ToList();
        Rows(columns, rows.Select(Fields).Select(fields => columns.Select(name => fields[name]).ToArray()));
    }

    /// <summary>A whole result as one JSON document.</summary>
    public void Json(object document, JsonSerializerOptions? layout = null) =>
        Output.WriteLine(JsonSerializer.Serialize(document, layout ?? Engine.Json.Options));

    /// <summary>A sentence that belongs to the result. It stays out of output that programs read.</summary>
    public void Line(string sentence = "") => (Format == RowFormat.Table ? Output : Log).WriteLine(sentence);

    public void Notes(params IEnumerable<string> sentences)
    {
        foreach (var sentence in sentences)
        {
            Log.WriteLine($"note: {sentence}");
        }
    }

    public void Warn(string sentence) => Log.WriteLine($"warning: {sentence}");
}
