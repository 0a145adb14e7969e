using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Tests.Engine.Toys;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Faults;

public sealed class DisturbedRunTests
{
    private readonly RevisedProject project = RevisedProject.Of(FaultHost.Toys);

    [Fact]
    public async Task Run_TwoAtOnce_TakeTurns()
    {
        var output = project.Unrevised();
        Task<int> Start() => Task.Run(() => project.Run(output, "lock_wait_s=600"));
        Assert.Equal([0, 4], (await Task.WhenAll(Start(), Start())).Order());
        project.AssertFinished(output);

        using var held = new OutputFolder(output.Folder).Lock(TimeSpan.FromSeconds(5), default);
        Assert.Contains("Another run", Assert.Throws<TryLaterException>(() => project.Run(output, "lock_wait_s=0")).Message);
    }

    [Fact]
    public void Run_AReaderHoldsTheDatabase_PublishesAndTheReaderKeepsItsView()
    {
        var output = project.Unrevised();
        using (var reader = WarehouseFile.OpenForReading(output["ads.duckdb"]))
        {
            Adspipe.RunProcess(FaultHost.StartInfo(project.Arguments(output))).Succeeded();
            Assert.Equal([3, 6, 9], reader.Rows<Income>().Select(row => row.Amount));
        }

        Assert.Equal([6, 18, 12], output.Rows<Income>().Select(row => row.Amount));
        project.AssertFinished(output);
    }

    [Fact]
    public void Run_AWriterHoldsTheDatabase_Exits75WithAllWorkKept()
    {
        var output = project.Unrevised();
        using (WarehouseFile.OpenForWriting(output["ads.duckdb"]))
        {
            var blocked = Adspipe.RunProcess(FaultHost.StartInfo(project.Arguments(output)));
            Assert.True(blocked.Code == 75 && blocked.Error.Contains("locked by another program", StringComparison.Ordinal), blocked.Error);
        }

        Assert.False(project.AssertWhole(output));
        Assert.Equal(0, project.Run(output));
        project.AssertFinished(output);
    }

    [Theory]
    [InlineData("*.parquet", "flipped")]
    [InlineData("*.txt", "cut")]
    [InlineData("*.parquet", "deleted")]
    [InlineData("*.json", "cut")]
    public void Run_DamagedWorkFiles_AreRebuilt(string pattern, string damage)
    {
        var output = project.Copy(project.Finished);
        foreach (var file in Directory.GetFiles(output.Folder, pattern, SearchOption.AllDirectories))
        {
            var bytes = File.ReadAllBytes(file);
            bytes[bytes.Length / 2] ^= 1;
            File.Delete(file);
            if (damage != "deleted")
            {
                File.WriteAllBytes(file, damage == "cut" ? bytes[..(bytes.Length / 2)] : bytes);
            }
        }

        Assert.NotEqual(0, project.Run(output));
        project.AssertFinished(output);
    }
}
