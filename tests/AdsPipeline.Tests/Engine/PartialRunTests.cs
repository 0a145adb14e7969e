using AdsPipeline.Engine.Publishing;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Tests.Engine.Toys;

namespace AdsPipeline.Tests.Engine;

/// <summary>What is published always belongs together.</summary>
public sealed class PartialRunTests : IDisposable
{
    private readonly ToyProject shop = ToyProject.Published();

    public void Dispose() => shop.Dispose();

    [Fact]
    public void Run_LeavesOutAStageThatStillHolds_KeepsItsResults()
    {
        Assert.Empty(shop.Run(stage: "sales").Warnings);
        Assert.Equal([3, 6], shop.Amounts);
        Assert.Equal("6", File.ReadAllText(shop.Out["files/income/2.txt"]));
    }

    [Fact]
    public void Run_OutdatesAStageThatItLeavesOut_WithdrawsItUntilItRuns()
    {
        Assert.Contains("income no longer fit", Assert.Single(shop.Run("doubled=2", stage: "sales").Warnings).Text);
        Assert.Empty(shop.Amounts);
        Assert.Empty(ParquetFile.Read<Income>(shop.Out["tables/income.parquet"]));
        Assert.False(Directory.Exists(shop.Out["files/income"]));

        shop.Run("doubled=2", stage: "sales");
        Assert.Equal("income", Assert.Single(shop.Out.Rows<PipelineWarning>()).Stage);

        shop.Run("doubled=2");
        Assert.Equal([3, 12], shop.Amounts);
        Assert.Empty(shop.Out.Rows<PipelineWarning>());
        Assert.Equal([new(2, 6)], shop.Out.Rows<IncomeLog>());
    }

    [Fact]
    public void Run_ProgramLacksAPublishedStage_KeepsItsResultsOnlyWhileTheyHold()
    {
        shop.Pipeline = ToyStages.Of(new SalesStage());
        shop.Run();
        Assert.Equal([3, 6], shop.Amounts);

        Assert.Contains("has no such stage", Assert.Single(shop.Run("last=3").Warnings).Text);
        Assert.Empty(shop.Amounts);
        Assert.False(File.Exists(shop.Out["tables/income.parquet"]));
        Assert.False(Directory.Exists(shop.Out["files/income"]));
    }

    [Fact]
    public void Run_AnEditedFileNoLongerBelongs_LeavesItAndSaysSo()
    {
        File.WriteAllText(shop.Out["files/income/2.txt"], "mine");
        Assert.Contains("files/income/2.txt", Assert.Single(shop.Run("last=1").Warnings).Text);
        Assert.Equal("mine", File.ReadAllText(shop.Out["files/income/2.txt"]));
        Assert.False(File.Exists(shop.Out["files/sales/2_1.txt"]));
    }

    [Theory]
    [InlineData("{\"kept\":{\"sales/op")]
    [InlineData("{}")]
    [InlineData(null)]
    public void Run_StateFileIsDamagedOrGone_RecoversKeptChoicesFromTheDatabase(string? content)
    {
        File.Delete(shop.Out["state.json"]);
        if (content is not null)
        {
            File.WriteAllText(shop.Out["state.json"], content);
        }

        shop.Run("first=0");
        Assert.Equal("-1", shop.Text("SELECT min(age) FROM sale"));
    }

    [Fact]
    public void Run_DatabaseIsGone_KeepsChoicesUnlessTheStateFileIsDamagedToo()
    {
        File.Delete(shop.Out["ads.duckdb"]);
        shop.Run("first=0");
        Assert.Equal("-1", shop.Text("SELECT min(age) FROM sale"));

        File.Delete(shop.Out["ads.duckdb"]);
        File.WriteAllText(shop.Out["state.json"], "{\"ke");
        Assert.Contains("state.json: is damaged", Assert.Throws<InputException>(() => shop.Run()).Message);
    }
}
