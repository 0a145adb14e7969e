using System.Globalization;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Geo.Gdal;
using DuckDB.NET.Data;

namespace AdsPipeline.Model.Sources;

/// <summary>
/// Tests an SQL condition on a layer's features, alike for every format. DuckDB runs it on a copy of the fields that it names,
/// in a database of its own that cannot reach a file.
/// </summary>
/// <param name="key">The setting of the source, such as damage[0].</param>
internal sealed class RowFilter(string condition, string key)
{
    private const string Sealed = "DataSource=:memory:;threads=1;enable_external_access=false;"
        + "autoinstall_known_extensions=false;autoload_known_extensions=false;lock_configuration=true";

    private const string RowNumber = "\"row number in the filter\"";

    private static readonly string[] DateFormats =
        ["yyyy-MM-dd", "yyyy-MM-dd HH:mm:ss.FFFFFFF", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF"];

    /// <summary>Those of these fields that the condition names.</summary>
    public List<string> FieldsAmong(IEnumerable<string> fields) =>
        [.. fields.Intersect(FilterText.Names(condition), StringComparer.OrdinalIgnoreCase)];

    /// <summary>For each feature in turn, whether it meets the condition.</summary>
    /// <param name="absent">Fields that the layer lacks, and that are to be NULL.</param>
    public bool[] Test(VectorLayer layer, string place, IReadOnlyList<string> absent)
    {
        if (FilterText.Problem(condition) is { } problem)
        {
            throw new InputException($"{key}.filter: {problem}");
        }

        // A national file has millions of rows, but few combinations of values.
        var fields = FieldsAmong(layer.Fields);
        var combinations = new OrderedDictionary<string, string?[]>();
        var ofFeature = new List<int>();
        foreach (var feature in layer.Read([.. fields.Select(field => layer.FieldIndex(field))]))
        {
            var cells = Array.ConvertAll(
                feature.Values, cell => CellText.Text(cell) is var text && !CellText.IsMissing(text) ? text : null);
            combinations.TryAdd(string.Join('\0', cells), cells, out var index);
            ofFeature.Add(index);
        }

        try
        {
            var met = ofFeature.Count == 0 ? [] : Run(fields, absent, [.. combinations.Values]);
            return [.. ofFeature.Select(met.Contains)];
        }
        catch (DuckDBException error)
        {
            throw new InputException(
                $"{place}: the filter \"{condition}\" of {key} does not apply: "
                + $"{error.Message.Split('\n')[0].TrimEnd('.', '!')}. "
                + $"Put text in single quotes. The fields are {string.Join(", ", layer.Fields)}.",
                error);
        }
    }

    /// <summary>
    /// A column's type follows its values, since CSV and KML have no types and others often have the wrong
    /// ones.
    /// </summary>
    private static (string Type, Func<string, string> Spell) TypeOf(List<string> values)
    {
        if (values.TrueForAll(text => long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out _)))
        {
            return ("BIGINT", text => text);
        }

        var numbers = values.ConvertAll(NumberText.Read);
        if (numbers.TrueForAll(number => number.WithPoint is not null))
        {
            return ("DOUBLE", text => ValueText.Exact(NumberText.Read(text).WithPoint));
        }

        if (numbers.TrueForAll(number => number.WithComma is not null))
        {
            return ("DOUBLE", text => ValueText.Exact(NumberText.Read(text).WithComma));
        }

        return values.TrueForAll(text => Date(text) is not null)
            ? ("TIMESTAMP", text => ValueText.Exact(Date(text)))
            : ("VARCHAR", text => text);
    }

    /// <summary>GDAL writes 2019/07/15 12:00:00+00. The time is kept as it is written, whatever its zone.</summary>
    private static DateTime? Date(string text)
    {
        const int DayLength = 10;
        var zone = text.Length > DayLength ? text.IndexOfAny(['+', '-', 'Z'], DayLength) : -1;
        var local = (zone < 0 ? text : text[..zone]).Replace('/', '-');
        return DateTime.TryParseExact(
            local, DateFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            ? time
            : null;
    }

    private HashSet<int> Run(List<string> fields, IReadOnlyList<string> absent, List<string?[]> rows)
    {
        var values = fields.Select((_, column) => rows.Select(row => row[column]).OfType<string>().ToList()).ToList();
        var types = values.ConvertAll(TypeOf);
        using var connection = new DuckDBConnection(Sealed);
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText =
            $"CREATE TABLE cells (number INTEGER{string.Concat(fields.Select((_, column) => $", c{column} VARCHAR"))})";
        command.ExecuteNonQuery();
        using (var appender = connection.CreateAppender("cells"))
        {
            foreach (var (number, cells) in rows.Index())
            {
                var spelled = cells.Select((text, column) => text is null ? null : types[column].Spell(text))
                    .ToList();
                var row = appender.CreateRow().AppendValue(number);
                spelled.ForEach(text => row.AppendValue(text));
                row.EndRow();
            }
        }

        string Typed(int column) => values[column].Count == 0 ? "NULL" : $"c{column}::{types[column].Type}";
        var typed = fields
            .Select((field, column) => $", {Typed(column)} AS {Sql.Name(field)}")
            .Concat(absent.Select(field => $", NULL AS {Sql.Name(field)}"));
        command.CommandText =
            $"SELECT {RowNumber} FROM (SELECT number AS {RowNumber}{string.Concat(typed)} FROM cells) "
            + $"WHERE ({condition})";
        using var reader = command.ExecuteReader();
        var met = new HashSet<int>();
        while (reader.Read())
        {
            met.Add(reader.GetInt32(0));
        }

        return met;
    }
}
