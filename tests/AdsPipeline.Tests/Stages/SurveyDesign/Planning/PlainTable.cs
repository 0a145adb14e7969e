using System.Text.Json;
using AdsPipeline.Model.Plans;
using AdsPipeline.Statistics;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Stages.SurveyDesign.Planning;

/// <summary>Synthetic: 60 transects of 65 km in 2020 to 2023, with damage that stays much in place, and an agent that does none.</summary>
internal sealed class PlainTable : IDisposable
{
    private readonly TempFolder folder = new();

    public PlainTable()
    {
        var random = new RandomSource(1, "plain table");
        var lasting = Enumerable.Range(0, 61).Select(_ => 5 + random.NextIndex(60)).ToArray();
        var rows =
            from year in Enumerable.Range(2020, 4)
            from id in Enumerable.Range(1, 60)
            select $"{year},{id},{500 + (10 * id)},65,{lasting[id] + random.NextIndex(10)},0";
        File.WriteAllLines(Path, ["year,transect_id,forest_ha,length_km,beetle,rust", .. rows]);
    }

    public string Path => folder["values.csv"];

    public Results Out => new(folder["out"]);

    public string this[string relativePath] => folder[relativePath];

    public CliResult Plan(params string[] options) => Adspipe.Run(["plan", "--table", Path, "--output", Out.Folder, .. options]);

    public FlightPlan Planned(params string[] options)
    {
        using var printed = JsonDocument.Parse(Plan([.. options, "--format", "json"]).Succeeded().Output);
        return PlanFolder.Load(printed.RootElement.GetProperty("folder").GetString());
    }

    public CliResult Estimate(int year, params string[] options) => Adspipe.Run(["estimate", Out[$"plans/{year}"], .. options]);

    public void Dispose() => folder.Dispose();
}
