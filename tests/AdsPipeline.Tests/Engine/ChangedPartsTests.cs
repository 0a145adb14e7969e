using AdsPipeline.Engine.Publishing;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Tests.Engine.Toys;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Engine;

/// <summary>A run writes only what changed, stores each file once, and ends as a first run would.</summary>
public sealed class ChangedPartsTests : IDisposable
{
    private readonly ToyProject shop = ToyProject.Published();

    public void Dispose() => shop.Dispose();

    [Fact]
    public void Run_NothingChanged_WritesOnlyTheRecordOfTheRun()
    {
        var before = Directory.GetFiles(shop.Out.Folder, "*", SearchOption.AllDirectories).ToDictionary(file => file, File.GetLastWriteTimeUtc);
        shop.Run();
        var written = before.Keys.Where(file => File.GetLastWriteTimeUtc(file) != before[file]).Select(Path.GetFileNameWithoutExtension);
        Assert.Equal(["ads", "pipeline_run", "pipeline_stage_run", "pipeline_state", "seal", "state"], written.Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Run_OneYearOfALargeTableChanges_ReplacesOnlyThatYear()
    {
        var large = $"sales={PartialUpdate.LeastRowsToReorder / 2} last=3";
        shop.Run(large);
        shop.Run($"{large} doubled=1");

        const string Years = "SELECT year, count(*), sum(items) FROM {0} GROUP BY year ORDER BY {1}";
        Assert.Equal("2 25000 50000; 3 25000 75000; 1 25000 50000", shop.Text(string.Format(null, Years, "sale", "min(rowid)")));
        var export = Sql.ReadParquet([shop.Out["tables/sale.parquet"]]);
        Assert.Equal("1 25000 50000; 2 25000 50000; 3 25000 75000", shop.Text(string.Format(null, Years, export, "year")));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Run_APublishedFileWasEditedInPlace_NeverComputesFromIt(bool keepsItsTime)
    {
        shop.Run("last=3");
        var file = shop.Out["files/sales/3_1.txt"];
        var written = File.GetLastWriteTimeUtc(file);
        File.WriteAllText(file, "7");
        File.SetLastWriteTimeUtc(file, keepsItsTime ? written : DateTime.UtcNow);

        shop.Run("last=3 price=2");
        Assert.Equal([6, 12, 18], shop.Amounts);
        Assert.Equal("3", File.ReadAllText(file));
    }

    [Fact]
    public void Run_PublishesAFile_StoresItOnce()
    {
        shop.Run("last=3");
        Assert.Equal("2\n", Adspipe.RunProcess(new("stat", ["--format=%h", shop.Out["files/sales/3_1.txt"]])).Output);
    }

    [Fact]
    public void Run_ExportsWereEditedOrRemoved_WritesThemAgain()
    {
        shop.Run("price=2");
        File.Delete(shop.Out["tables/income_log.parquet"]);
        File.WriteAllText(shop.Out["tables/income.parquet"], "mine");
        shop.Run("price=2");
        Assert.Equal(2, ParquetFile.Read<IncomeLog>(shop.Out["tables/income_log.parquet"]).Count);
        Assert.Equal([new(1, 6), new(2, 12)], ParquetFile.Read<Income>(shop.Out["tables/income.parquet"]));
    }
}
