using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Publishing;
using AdsPipeline.Stages.Preparation.Transects;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests;

/// <summary>Every stage together, on the root sample.</summary>
public partial class WholePipelineTests
{
    [Fact]
    public void Sample_ExercisesEveryStageButAuxiliary() => Assert.Equal(
        StageList.Standard.Graph.All.Select(stage => stage.Name).Except(["auxiliary"]),
        Sample.Results.Rows<PipelineStageRun>("WHERE units_run > 0").Select(stage => stage.Stage));

    [Fact]
    public void YearByYearOnOneThread_EqualsOneRunOnTwo()
    {
        using var project = new TestProject(File.ReadAllText(Sample.Config));
        Directory.CreateDirectory(project["data/sample"]);
        foreach (var file in Directory.GetFiles(Path.Combine(SharedFolder.Repository, "data", "sample")))
        {
            File.Copy(file, project[$"data/sample/{Path.GetFileName(file)}"]);
        }

        File.Move(project["data/sample/survey_2025.zip"], project["later.zip"]);
        project.Run("--threads", "1").Succeeded();
        File.Move(project["later.zip"], project["data/sample/survey_2025.zip"]);
        Assert.DoesNotContain(project.Stale().Keys, unit => EarlierYear().IsMatch(unit));
        var computed = project.Run("--threads", "1").Succeeded().Error.Split('\n').Where(line => line.Contains(": computed in")).ToList();
        Assert.Contains(computed, line => line.Contains("hotspots 2025"));
        Assert.DoesNotContain(computed, line => EarlierYear().IsMatch(line));

        Assert.Empty(project.Stale());
        Assert.Contains("Computed 0 work units", project.Run().Succeeded().Output);
        Assert.Equal(Contents(Sample.Results), Contents(project.Out));
    }

    [Fact]
    public void IndependentClient_ReadsTheDatabaseAndExports()
    {
        var script = Path.Combine(SharedFolder.Repository, "tests", "client", "read-database.mjs");
        var found = JsonNode.Parse(Adspipe.RunProcess(new ProcessStartInfo("node", [script, Sample.Results.Folder])).Succeeded().Output);

        Assert.Equal(
            StageList.Standard.Tables.Select(table => table.Name).Order(), found["tables"].AsObject().Select(table => table.Key).Order());
        Assert.All(found["tables"].AsObject(), table => Assert.Equal((table.Key, (int)table.Value[0]), (table.Key, (int)table.Value[1])));
        Assert.Empty(found["uncommented"].AsArray());
        Assert.Equal(Sample.Results.Rows<DamageTotal>().Sum(total => total.FootprintHa), (double)found["footprint"], 1e-6);
        Assert.Matches("^GEOMETRY.*26913", (string)found["geometryType"]);
    }

    [Theory]
    [InlineData("forest.tif", 30)]
    [InlineData("density/all_2025.tif", 200)]
    [InlineData("hotspots/spruce_beetle_2020.tif", 200)]
    [InlineData("risk/mountain_pine_beetle_2026.tif", 200)]
    public void Gdalinfo_ReadsAlignedTiledCompressedRasters(string name, double cell)
    {
        var info = JsonNode.Parse(
            Adspipe.RunProcess(new ProcessStartInfo("gdalinfo", ["-json", Sample.Results[$"rasters/{name}"]])).Succeeded().Output);
        var transform = info["geoTransform"].AsArray().Select(term => (double)term).ToArray();
        Assert.EndsWith("ID[\"EPSG\",26913]]", (string)info["coordinateSystem"]["wkt"]);
        Assert.Equal([0, cell, 0, -cell], [transform[0] % cell, transform[1], transform[3] % cell, transform[5]]);
        Assert.Equal("DEFLATE", (string)info["metadata"]["IMAGE_STRUCTURE"]["COMPRESSION"]);
        Assert.Equal((int)info["bands"][0]["block"][0], (int)info["bands"][0]["block"][1]);
    }

    /// <summary>Every export and raster with its hash, but for the tables that record when runs took place.</summary>
    private static List<string> Contents(Results results)
    {
        var logs = StageList.Standard.Tables.Where(table => table.Accumulates).Select(table => table.Name).Append("source_file").ToList();
        return [.. Directory.GetFiles(results["tables"]).Concat(Directory.GetFiles(results["rasters"], "*", SearchOption.AllDirectories))
            .Where(file => !logs.Contains(Path.GetFileNameWithoutExtension(file)))
            .Select(file => $"{Path.GetRelativePath(results.Folder, file)} {ContentHash.OfFile(file)}").Order()];
    }

    [GeneratedRegex(@"202[0-4]\b")]
    private static partial Regex EarlierYear();
}
