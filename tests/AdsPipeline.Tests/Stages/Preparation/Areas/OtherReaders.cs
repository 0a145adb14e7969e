using System.Diagnostics;
using AdsPipeline.Engine;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Stages.Preparation.Areas;

/// <param name="WorstCell">The x, y and share of the last year's most damaged cell.</param>
internal sealed record OpenedCube(
    string[] Dimensions, int[] Years, int Epsg, string Projection, double Meridian,
    double[] DamagedSums, double[] AffectedSums, double[] SurveyedSums, int[] UnflownCells, double[] WorstCell);

/// <summary>The programs that analysts open our files with.</summary>
internal static class OtherReaders
{
    private const string DebiansPython = "/usr/bin/python3";

    public static OpenedCube[] Xarray(params string[] cubes)
    {
        var script = Path.Combine(SharedFolder.Repository, "tests/AdsPipeline.Tests/Stages/Preparation/Areas/read_cubes.py");
        return Json.Read<OpenedCube[]>(Adspipe.RunProcess(new ProcessStartInfo(DebiansPython, [script, .. cubes])).Succeeded().Output);
    }

    /// <summary>Decodes every tile, and lists what libtiff says but for its remarks on GeoTIFF's tags.</summary>
    public static List<string> LibtiffComplaints(IEnumerable<string> rasters)
    {
        var result = Adspipe.RunProcess(new ProcessStartInfo("tiffinfo", ["-D", .. rasters]));
        var remarks = result.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries).Where(line => !line.Contains("Unknown field"));
        return [.. remarks, .. result.Code == 0 ? [] : (string[])[$"exit {result.Code}"]];
    }

    public static void ValidateCloudOptimized(string raster) => Adspipe.RunProcess(new ProcessStartInfo(
        DebiansPython, ["-m", "osgeo_utils.samples.validate_cloud_optimized_geotiff", "--full-check=yes", raster])).Succeeded();
}
