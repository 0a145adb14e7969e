using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Stages.Preparation.Ingest;

/// <summary>The faulty inputs of the shared folder, with the results that are stated there.</summary>
public sealed class SharedFaultTests : IDisposable
{
    private const string Hectares = "SELECT footprint_ha FROM damage_total WHERE agent = 'mpb' AND year = ";
    private const string Trees = "SELECT sum(trees) FROM damage_total WHERE agent = 'all'";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SharedTheory]
    [InlineData("ring-winding", Hectares + "2021", 225)]
    [InlineData("typed-attributes", Trees, 1213.5)]
    [InlineData("not-flown", "SELECT max(surveyed_share) FROM damage_total", 0.333)]
    [InlineData("long-edges", "SELECT max(surveyed_share) FROM transect_damage WHERE transect_id = 1", 0.308)]
    public void Run_Fault_GivesTheRightResult(string fault, string question, double expected)
    {
        var config = SharedFolder.File($"faults/{fault}/pipeline.yaml");
        Adspipe.Run("run", config, "--stages", "transects", "--output", folder["out"]).Succeeded();
        Assert.Equal(expected, new Results(folder["out"]).Scalar<double>(question), 3);
    }

    [SharedFact]
    public void Simulate_NoBreakSpaceInOneName_GivesOneAgent()
    {
        var table = SharedFolder.File("faults/odd-space/transects.csv");
        var printed = Adspipe.Run("simulate", table, "--replicates", "20", "--format", "csv").Succeeded().Output;
        var rows = Array.ConvertAll(printed.Trim().Split('\n'), line => line.Split(','));
        var agent = Array.IndexOf(rows[0], "agent");
        Assert.Equal(["spruce beetle"], rows.Skip(1).Select(row => row[agent]).Distinct());
    }
}
