using System.Text.Json;
using AdsPipeline.Engine;
using AdsPipeline.Setup;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Setup;

public sealed class DoctorTests : IDisposable
{
    private readonly TempFolder folder = new();

    [Fact]
    public void Doctor_ThisMachine_FindsAllThatTheTestsNeedAndWritesNothing()
    {
        var checks = Checks(Adspipe.Run("doctor", "--format", "json", "--output", folder["new/out"]).Succeeded());
        Assert.All(["GDAL", "GDAL drivers", "PROJ data", "DuckDB"], check => Assert.Equal("ok", checks[check]["status"]));
        Assert.Contains("GB free", checks["Disk"]["found"]);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public void Doctor_NoGdal_GivesTheRemedyAndStillChecksTheRest()
    {
        File.WriteAllText(folder["pipeline.yaml"], TestProject.Basics);
        var checks = Checks(WithVariable("ADS_GDAL_LIBRARY", folder["absent.so"]));
        Assert.Equal("missing", checks["GDAL"]["status"]);
        Assert.Contains("apt-get install gdal-bin", checks["GDAL"]["remedy"]);
        Assert.Equal("ok", checks["DuckDB"]["status"]);
    }

    [Fact]
    public void Doctor_ProjDataOfAnotherProgram_NamesTheVariable()
    {
        File.WriteAllText(folder["proj.db"], "not this GDAL's");
        var checks = Checks(WithVariable("PROJ_DATA", folder.Root));
        Assert.Equal("missing", checks["PROJ data"]["status"]);
        Assert.Contains($"PROJ_DATA names {folder.Root}", checks["PROJ data"]["remedy"]);
    }

    [Fact]
    public void Doctor_OutputUnderAFile_Fails()
    {
        File.WriteAllText(folder["file"], "");
        var result = Adspipe.Run("doctor", "--output", folder["file/out"]);
        Assert.Equal(1, result.Code);
        Assert.Matches("missing +Disk .* is a file", result.Output);
    }

    [Fact]
    public void Memory_OneGigabyte_IsLimited() => Assert.Equal(Health.Limited, SystemCheck.Memory(1_000_000_000).Status);

    [Theory]
    [InlineData("aux", true)]
    [InlineData("COM1", true)]
    [InlineData("conifer", false)]
    public void IsDeviceName_AgentsName_IsKnownAsWindowsKnowsIt(string name, bool expected) =>
        Assert.Equal(expected, Names.IsDeviceName(name));

    public void Dispose() => folder.Dispose();

    private static Dictionary<string, Dictionary<string, string>> Checks(CliResult result) =>
        JsonSerializer.Deserialize<List<Dictionary<string, string>>>(result.Output).ToDictionary(row => row["check"]);

    private CliResult WithVariable(string name, string value)
    {
        var start = Adspipe.StartInfo("doctor", "--format", "json");
        start.WorkingDirectory = folder.Root;
        start.Environment[name] = value;
        var result = Adspipe.RunProcess(start);
        Assert.Equal(1, result.Code);
        return result;
    }
}
