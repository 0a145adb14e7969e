using System.Diagnostics;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Geo;

public sealed class YearCubeTests
{
    [Fact]
    public void WriteNetCdf_ProcessStartedMeanwhile_HoldsNoLockOnTheFile()
    {
        using var folder = new TempFolder();
        var cube = new YearCube("Test", new RasterGrid(TestProject.Crs.Wkt, 0, 0, 30, -30, 1, 1), [2021], [new("share", "A share")]);
        Process child = null;
        try
        {
            cube.WriteNetCdf(folder["cube.nc"], _ =>
            {
                child = Process.Start("sleep", "600");
                return _ => [[0.5f]];
            });

            Assert.Equal("HDF"u8.ToArray(), File.ReadAllBytes(folder["cube.nc"])[1..4]);
            Assert.Equal([folder["cube.nc"]], Directory.GetFiles(folder.Root));
        }
        finally
        {
            child?.Kill();
            child?.Dispose();
        }
    }
}
