using AdsPipeline.Engine;
using AdsPipeline.Engine.Units;

namespace AdsPipeline.Report.Queries;

/// <summary>The results of the queries in report-datasets*.sql, as JSON. All that the page says of the tables comes from these.</summary>
internal sealed class Datasets
{
    /// <summary>Each line is a query's name, a space, and its rows with commas between them.</summary>
    public const string FileName = "datasets.txt";

    private readonly OrderedDictionary<string, List<string>> stretches = [];

    /// <param name="units">Those of <see cref="DatasetUnits"/>, in the order planned. Others are skipped.</param>
    public Datasets(IEnumerable<UnitResult> units)
    {
        foreach (var line in units.Select(unit => unit.File(FileName)).OfType<string>().SelectMany(File.ReadLines))
        {
            var space = line.IndexOf(' ');
            var name = line[..space];
            stretches.TryAdd(name, []);
            if (space + 1 < line.Length)
            {
                stretches[name].Add(line[(space + 1)..]);
            }

            Bytes += line.Length;
        }
    }

    /// <summary>About what they take in the page.</summary>
    public long Bytes { get; }

    /// <param name="name">A query whose columns include the record's.</param>
    public List<TRow> Rows<TRow>(string name) => Json.Read<List<TRow>>(ArrayOf(name));

    public bool HasRows(string name) => stretches[name].Count > 0;

    /// <summary>One object, with an array of rows under each query's name.</summary>
    public string ToJson() => $"{{{string.Join(",\n", stretches.Keys.Select(name => $"\"{name}\":{ArrayOf(name)}"))}}}";

    private string ArrayOf(string name) => $"[{string.Join(',', stretches[name])}]";
}
