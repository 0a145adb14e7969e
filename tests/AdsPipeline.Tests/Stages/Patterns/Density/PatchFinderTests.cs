using AdsPipeline.Geo;
using AdsPipeline.Stages.Patterns.Density;
using AdsPipeline.Stages.Patterns.HotSpots;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Stages.Patterns.Density;

/// <summary>Patches and cores on shapes that can be checked by hand. Each year is one case.</summary>
public sealed class PatchFinderTests(PatchFinderTests.Cases cases) : IClassFixture<PatchFinderTests.Cases>
{
    private const int Spruce = 11009;

    [Theory]
    [InlineData(2001, "all", 3, 1)]
    [InlineData(2001, "beetle", 2, 2)]
    [InlineData(2002, "all", 4, 2)]
    [InlineData(2003, "all", 1, 3)]
    [InlineData(2004, "all", 4, 2)]
    public void Patches_AreTheConnectedPiecesOfEachAgent(int year, string agent, int features, int patches)
    {
        var summary = cases.Out.Rows<HotSpotSummary>("WHERE year = ? AND agent = ?", year, agent).Single();

        Assert.Equal((features, patches), (summary.Features, summary.Patches));
    }

    [Fact]
    public void Core_OverlappingFeatures_CountTheirGroundOnce()
    {
        var core = CoresOf(2001).Single();

        Assert.Equal(CoreBasis.Footprint, core.Basis);
        Assert.Equal(16, core.FootprintHa.Value, 1e-6);
        Assert.Equal(1, core.Share, 1e-9);
        Assert.Equal(core.AreaHa, Wkb.Read(core.GeomWkb).Area / 10_000, 1e-6);
    }

    [Fact]
    public void Core_ALargePatchAndTwoSmallOnes_IsOnTheLargeOne()
    {
        var core = CoresOf(2003).Single();

        Assert.True(Wkb.Read(core.GeomWkb).Contains(Box(2000, 2000, 600, 600)));
        Assert.Equal(36.0 / 38, core.Share, 1e-9);
        Assert.Equal((West + 2300, South + 2300), (core.X, core.Y));
        Assert.Equal(-106.14, core.Longitude, 0.01);
        Assert.Equal(39.76, core.Latitude, 0.01);
    }

    [Fact]
    public void Core_Points_FollowsTheirTreesAndHasNoFootprint()
    {
        var core = CoresOf(2005).Single();

        Assert.Equal((CoreBasis.Trees, null), (core.Basis, core.FootprintHa));
        Assert.Equal(0.9, core.Share, 1e-9);
        Assert.True(Wkb.Read(core.GeomWkb).Contains(Point(8000, 8000)));
    }

    [Fact]
    public void Core_AnAgentWithoutDamage_HasNoRows() => Assert.Empty(cases.Out.Rows<DamageCore>("WHERE year = 2003 AND agent = 'beetle'"));

    [Fact]
    public void Patches_ByTrees_AddTheCountsOfWhatTouches()
    {
        using var project = new TestProject(Basics + "study_area: area.gpkg\ndensity: { weight: trees }");
        project.Polygons("area.gpkg", Box(-50_000, 0, 60_000, 40_000));
        project.Survey(
            2020,
            new(Box(2000, 2000, 400, 400), Trees: 30), new(Box(2200, 2000, 400, 400), Trees: 50), new(Point(2100, 2100), Trees: 20),
            new(Box(2600, 2000, 400, 400)));

        project.Run("--stages", "hotspots", "--set", "hotspots.randomizations=19", "--set", "hotspots.alpha=0.2").Succeeded();

        var summary = project.Out.Rows<HotSpotSummary>("WHERE agent = 'all'").Single();
        Assert.Equal((3, 1), (summary.Features, summary.Patches));
        Assert.Equal(
            project.Out.Scalar<double>("SELECT peak_density FROM density_summary WHERE agent = 'all'"),
            project.Out.Scalar<double>("SELECT max(peak_density) FROM hotspot WHERE agent = 'all'"),
            1e-6);
        Assert.Equal(40, project.Out.Rows<DamageCore>("WHERE agent = 'all'").Single().FootprintHa.Value, 1e-6);
    }

    private List<DamageCore> CoresOf(int year) => cases.Out.Rows<DamageCore>("WHERE year = ? AND agent = 'all'", year);

    public sealed class Cases : IDisposable
    {
        private readonly TestProject project = new(Basics + "hotspots: { randomizations: 19, alpha: 0.05 }");

        public Cases()
        {
            // Another agent's feature bridges two of the beetle's.
            project.Survey(2001, new(Box(2000, 2000, 200, 200)), new(Box(2100, 2000, 600, 200), Spruce), new(Box(2600, 2000, 200, 200)));

            // A corner and a gap of 5 cm join; a gap of 5 m does not.
            project.Survey(
                2002,
                new(Box(2000, 2000, 200, 200)), new(Box(2200, 2200, 200, 200)), new(Box(2400.05, 2200, 200, 200)),
                new(Box(2605, 2200, 200, 200)));

            var inParts = Box(2000, 2000, 600, 600).Union(Box(8000, 2000, 100, 100)).Union(Box(8000, 8000, 100, 100));
            project.Survey(2003, new Damage(inParts, Spruce));

            // Outlines of many vertices: one inside a ring's body, one across its edge, and one in its hole.
            var centre = Point(5000, 5000);
            project.Survey(
                2004,
                new(centre.Buffer(2000, 200).Difference(centre.Buffer(1000, 200))), new(Point(6500, 5000).Buffer(100, 20)),
                new(Point(5000, 7050).Buffer(100, 20)), new(centre.Buffer(900, 20)));

            project.Survey(2005, new(Point(1000, 1000), Trees: 4), new(Point(1200, 1000), Trees: 6), new(Point(8000, 8000), Trees: 90));
            project.Run("--stages", "hotspots").Succeeded();
        }

        internal Results Out => project.Out;

        public void Dispose() => project.Dispose();
    }
}
