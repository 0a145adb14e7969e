using AdsPipeline.Geo;
using AdsPipeline.Geo.Cover;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Statistics;
using AdsPipeline.Tests.Support;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Tests.Geo;

public sealed class GdalTests : IDisposable
{
    private static readonly Crs Utm = Crs.Parse("EPSG:26913"), Albers = Crs.Parse("EPSG:5070");
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Reprojection_TakesLongitudeFirst()
    {
        // On its central meridian UTM has x = 500 km, and y = 0.9996 times the meridian arc, 4,429,529.03 m at 40 degrees.
        var (x, y) = Reprojection.Between(Crs.Wgs84, Crs.Parse("EPSG:32613")).Apply(-105, 40);
        Assert.Equal(500_000, x, 1e-3);
        Assert.Equal(0.9996 * 4_429_529.03, y, 0.02);
    }

    [Fact]
    public void WorstAreaScale_WebMercatorAndEqualArea()
    {
        Assert.Equal(1.95, Projections.WorstAreaScale(Crs.Parse("EPSG:3857"), new Envelope(-13.2e6, -13.2e6, 5.5e6, 5.5e6)), 0.01);
        Assert.Equal(
            1, Projections.WorstAreaScale(Projections.EqualAreaAround([(179, 55), (-170, 60)]), new Envelope(-1e6, 1e6, -1e6, 1e6)), 1e-3);
    }

    [Theory]
    [InlineData("a.gpkg")]
    [InlineData("a.shp")]
    [InlineData("a.geojson")]
    [InlineData("a.gdb")]
    public void VectorWriter_IsReadBack(string name)
    {
        using (var writer = new VectorWriter(folder[name]))
        {
            VectorField[] fields = [new("code", typeof(int)), new("share", typeof(double)), new("note", typeof(string))];
            writer.WriteLayer(
                "a", Utm, OgcGeometryType.Polygon, fields, [(Shapes.Box(0, 0, 3, 4), [7, 0.5, "piñon"]), (null, [null, null, null])]);
            writer.Complete();
        }

        using var dataset = VectorDataset.Open(folder[name]);
        var layer = Assert.Single(dataset.Layers);
        var features = layer.Read(layer.FieldIndex("NOTE"), layer.FieldIndex("absent", "Code"), layer.FieldIndex("share"), -1).ToList();
        Assert.Equal("EPSG:26913", layer.Crs.Code);
        Assert.Equal(["piñon", 7L, 0.5, null], features[0].Values);
        Assert.Equal(12, Wkb.Read(features[0].Wkb).Area, 1e-2);
        Assert.Null(features[1].Wkb);
    }

    [Fact]
    public void GeoTiff_IsReadBackWithBlankTilesAsNoData()
    {
        var grid = new Grid(400_000, 4_400_000, 200, 300, 270);
        var values = Enumerable.Range(0, 81_000).Select(i => i % 300 < 256 ? float.NaN : i).ToArray();
        GeoTiff.Write<float>(folder["a.tif"], grid, Utm, new("test"), values, double.NaN);

        using var raster = RasterReader.Open(folder["a.tif"]);
        Assert.Equal(grid, raster.Grid);
        Assert.Equal("EPSG:26913", raster.Crs.Code);
        Assert.Equal(values, raster.Read<float>());
        Assert.Equal([(256 + 257 + 556 + 557) / 4f], raster.Resample(new Grid(451_200, 4_400_000, 400, 1, 1), Utm, Resampling.Average));
    }

    [Theory]
    [InlineData(30)]
    [InlineData(990)]
    public void RasterCover_EqualsProjectingEveryCell(double sourceCell)
    {
        var block = new Grid(399_990, 4_400_010, 30, 301, 203);
        var toSource = Reprojection.Between(Utm, Albers);
        var source = Grid.Covering(toSource.Apply(block.Part(new CellWindow(50, 50, 400, 400)).Extent), sourceCell);
        var random = new RandomSource(1);
        var classes = Enumerable.Range(0, source.All.Count).Select(_ => (byte)(40 + random.NextIndex(4))).ToArray();
        GeoTiff.Write<byte>(folder["cover.tif"], source, Albers, new("class"), classes);
        var mask = new byte[block.CellCount];
        using (var cover = new RasterCover(RasterReader.Open(folder["cover.tif"]), Albers, Utm, [41, 42]))
        {
            cover.Fill(block, mask);
        }

        int At(double x, double y) =>
            source.Contains(source.ColumnOf(x), source.RowOf(y))
                && classes[source.All.IndexOf(source.ColumnOf(x), source.RowOf(y))] is 41 or 42 ? 1 : 0;
        Assert.InRange(mask.Average(cell => cell), 0.2, 0.5);
        Assert.All(block.All.Blocks(1), cell =>
        {
            const double Metres = 0.05;
            var (x, y) = toSource.Apply(block.CentreX(cell.Column), block.CentreY(cell.Row));
            int[] near = [At(x - Metres, y - Metres), At(x + Metres, y - Metres), At(x - Metres, y + Metres), At(x + Metres, y + Metres)];
            Assert.Contains(mask[block.All.IndexOf(cell.Column, cell.Row)], near);
        });
    }
}
