using System.IO.Compression;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Operations;

public sealed class CompatibilityTests : IDisposable
{
    private readonly TestProject project = new();

    /// <summary>
    /// The stored database was made at format 1 from a synthetic survey with one hectare of damage in 2020, and has an analyst's table.
    /// Never make it again: it stands for the files that users have.
    /// </summary>
    public CompatibilityTests()
    {
        Directory.CreateDirectory(project.Out.Folder);
        var stored = Path.Combine(SharedFolder.Repository, "tests", "AdsPipeline.Tests", "Operations", "format-1.duckdb.gz");
        using var packed = new GZipStream(File.OpenRead(stored), CompressionMode.Decompress);
        using var file = File.Create(project.Out["ads.duckdb"]);
        packed.CopyTo(file);
        project.Survey(2020, new Damage(Box(0, 0, 100, 300)));
    }

    public void Dispose() => project.Dispose();

    [Fact]
    public void Run_DatabaseOfFormat1_IsReadAndCarriedForward()
    {
        Assert.Equal("ha\n1\n", Query("SELECT footprint_ha AS ha FROM damage_total WHERE agent = 'all'").Succeeded().Output);
        project.Run("--stages", "transects").Succeeded();
        Assert.Equal(
            [2L, 42, 2.0],
            project.Out.Query("SELECT (SELECT count(*) FROM pipeline_run), (FROM notes), max(revision_ha) FROM damage_revision")[0]);
    }

    [Fact]
    public void Run_DatabaseOfANewerFormat_IsRefusedAndUntouched()
    {
        using (var database = WarehouseFile.OpenForWriting(project.Out["ads.duckdb"]))
        {
            database.Execute($"UPDATE pipeline_metadata SET value = '{WarehouseFile.FormatVersion + 1}' WHERE key = 'format_version'");
        }

        var before = ContentHash.OfFile(project.Out["ads.duckdb"]);
        project.Run("--stages", "ingest").Refused("newer", "Upgrade adspipe");
        Query("SELECT 1").Refused("newer");
        Assert.Equal(before, ContentHash.OfFile(project.Out["ads.duckdb"]));
    }

    [Fact]
    public void Run_TurkishLocale_ReadsAndWritesAsAnyOther()
    {
        File.WriteAllText(project["points.csv"], "YEAR,X,Y,TREES,AGENT\n2020,400500.5,4400500,1.5,ibm");
        project.Configure("CRS: EPSG:26913\nDAMAGE: { PATH: points.csv, CRS: 26913 }\nDENSITY: { WEIGHT: TREES, RADIUS_M: 1500.5 }");
        string InTurkish(params string[] args)
        {
            var start = Adspipe.StartInfo([.. args, "--output", project.Out.Folder]);
            (start.Environment["LC_ALL"], start.Environment["TZ"]) = ("tr_TR.ISO-8859-9", "Asia/Istanbul");
            return Adspipe.RunProcess(start).Succeeded().Output;
        }

        InTurkish("run", project.Config, "--stages", "INGEST");
        Assert.Equal("dca_code,trees\nIBM,1.5\n", InTurkish("query", "SELECT dca_code, trees FROM damage_observation", "--format", "csv"));
    }

    private CliResult Query(string sql) => Adspipe.Run("query", sql, "--output", project.Out.Folder, "--format", "csv");
}
