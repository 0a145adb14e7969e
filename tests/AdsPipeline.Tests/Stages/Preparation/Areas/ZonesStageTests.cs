using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Areas;
using AdsPipeline.Stages.Preparation.Zones;
using AdsPipeline.Tests.Support;
using NetTopologySuite.Geometries;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Stages.Preparation.Areas;

public sealed class ZonesStageTests : IDisposable
{
    private readonly TestProject project = new();

    public ZonesStageTests()
    {
        project.Survey(2020, new Damage(Box(1000, 0, 1000, 1000), Trees: 50));
        var road = new LineString([new(West, South + 500), new(West + 5000, South + 500)]);
        project.Layer("roads.gpkg", [new("road_no", typeof(double))], [(road, [12.0])]);
    }

    public void Dispose() => project.Dispose();

    [Fact]
    public void Road_WithABuffer_IsACorridor()
    {
        Run("{ path: roads.gpkg, name_field: road_no, buffer_m: 50 }").Succeeded();
        var row = project.Out.Rows<ZoneDamage>("WHERE agent = 'beetle'").Single();
        Assert.Equal("12", row.ZoneName);
        Assert.Equal(10, row.FootprintHa, 1e-6);
        Assert.Equal(5, row.Trees.Value, 1e-6);
        Assert.Equal(50 + (Math.PI / 4), project.Out.Rows<Zone>().Single().AreaHa, 1e-3);
    }

    [Fact]
    public void Layer_WithoutItsBufferOrItsNames_IsRefused()
    {
        Run("{ path: roads.gpkg, name_field: road_no }").Refused("roads.gpkg", "points or lines", "zones.roads.buffer_m");
        Run("{ path: roads.gpkg, name_field: road, buffer_m: 5 }").Refused("zones.roads.name_field", "Did you mean 'road_no'?");
    }

    [Fact]
    public void EdgeAlongAParallel_IsStraightWithAWarning_UnlessItIsFollowed()
    {
        // Drawn straight, the southern edge bows 1.9 km to the north in the middle, and passes north of this damage.
        project.Survey(2020, new Damage(Shapes.Box(500_000, 4_428_000, 1000, 1000)));
        TestFiles.Vector(project["state.gpkg"], AdsPipeline.Geo.Gdal.Crs.Wgs84, ["name"], (Shapes.Box(-107, 40, 4, 1), ["state"]));

        Assert.Contains("follow_edges: true", Run("state.gpkg").Succeeded().Error);
        Assert.Equal((0, 0), project.Out.Rows<ZoneDamage>().Select(row => (row.FootprintHa, row.Trees)).First());
        Assert.DoesNotContain("follow_edges", Run("{ path: state.gpkg, follow_edges: true }").Succeeded().Error);
        Assert.Equal((100, null), project.Out.Rows<ZoneDamage>().Select(row => (Math.Round(row.FootprintHa, 6), row.Trees)).First());
    }

    [Fact]
    public void ZoneOnTheOtherSideOfTheEarth_IsLeftOutWithAWarning_UnlessAllAre()
    {
        var degrees = AdsPipeline.Geo.Gdal.Crs.Wgs84;
        (Geometry, object[]) atSea = (Shapes.Box(-15.1, -0.1, 0.2, 0.2), ["at sea"]);
        TestFiles.Vector(project["both.gpkg"], degrees, ["name"], (Shapes.Box(-106.2, 39.7, 0.1, 0.1), ["here"]), atSea);
        TestFiles.Vector(project["sea.gpkg"], degrees, ["name"], atSea);

        Assert.Contains("1 of its 2 shapes, from 'at sea' on, have no place", Run("both.gpkg").Succeeded().Error);
        Assert.Equal("here", project.Out.Rows<Zone>().Single().ZoneName);
        Run("sea.gpkg").Refused("sea.gpkg", "have no place", "zones.roads");
    }

    [Theory]
    [InlineData(11.3)]
    [InlineData(800)]
    [InlineData(20_000)]
    public void Surroundings_OfAPoint_HaveTheCirclesAreaAndKeepToIt(double radius)
    {
        var disc = Surroundings.Within(Point(0, 0), radius);
        Assert.Equal(1, disc.Area / (Math.PI * radius * radius), 1e-8);
        Assert.InRange(disc.Boundary.Distance(Point(0, 0)), radius - 0.5, radius);
    }

    [Theory]
    [InlineData(0, 4, false)]
    [InlineData(0, 6, true)]
    [InlineData(96, 92, true)]
    [InlineData(100, 100, false)]
    public void Rating_NotesAChangeOfTheRatedShareByOverATwentieth(double before, double now, bool isNoted) =>
        Assert.Equal(isNoted, new Rating(2021, 100, now, "a").NoteSince(new Rating(2020, 100, before, "a")) is not null);

    private CliResult Run(string layer)
    {
        project.Configure($"{Basics}zones:\n  roads: {layer}\n");
        return project.Run("--stages", "zones");
    }
}
