using AdsPipeline.Geo.Gdal;
using AdsPipeline.Stages.Preparation.Frame;
using AdsPipeline.Tests.Support;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Tests.Stages.Preparation.Frame;

public sealed class StrayFeaturesTests
{
    private static readonly Crs Map = Projections.EqualAreaAround([(-106, 40)]);

    [Theory]
    [InlineData(7, 1, 106.1, 39.7)]
    [InlineData(2, 1, 106.1, 39.7)]
    [InlineData(5, 3, 106.1, 39.7)]
    [InlineData(600, 400, 106.1, 39.7)]
    [InlineData(5, 3, -106.1, -39.7)]
    [InlineData(5, 3, 0, 39.7)]
    [InlineData(7, 1, 0, 0)]
    [InlineData(7, 1, -10.61, 39.7)]
    [InlineData(6, 2, -116.1, 39.7)]
    [InlineData(1000, 6, -100.1, 39.7)]
    [InlineData(5000, 60, -70, 20)]
    public void BoxWithout_MistypedPlaces_IsThatOfTheRest(int good, int bad, double longitude, double latitude)
    {
        var survey = Cluster(good, -106.1, 39.7);
        Assert.Equal(BoxOf(survey), StrayFeatures.BoxWithout([.. Cluster(bad, longitude, latitude), .. survey], Map));
    }

    [Theory]
    [InlineData(7, 1, -108.5, 39.7)]
    [InlineData(5, 3, -116, 45)]
    [InlineData(2, 2, -116, 45)]
    [InlineData(1, 1, -116, 45)]
    [InlineData(40, 4, -116, 45)]
    [InlineData(5000, 12, -116, 45)]
    [InlineData(300, 30, -150, 62)]
    public void BoxWithout_SurveyInTwoParts_KeepsBoth(int first, int second, double longitude, double latitude)
    {
        List<Envelope> survey = [.. Cluster(first, -106.1, 39.7), .. Cluster(second, longitude, latitude)];
        Assert.Equal(BoxOf(survey), StrayFeatures.BoxWithout(survey, Map));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(8)]
    [InlineData(30)]
    [InlineData(300)]
    public void BoxWithout_WideSurvey_KeepsAllButItsSlip(int count)
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            var places = Enumerable.Range(0, count).Select(_ => (X: -124 + (22 * random.NextDouble()), Y: 32 + (17 * random.NextDouble()))).ToList();
            var survey = places.ConvertAll(place => At(place.X, place.Y));
            Assert.Equal(BoxOf(survey), StrayFeatures.BoxWithout(survey, Map));
            Assert.Equal(BoxOf(survey), StrayFeatures.BoxWithout([.. survey, At(-places[0].X, places[0].Y)], Map));
        }
    }

    [Fact]
    public void BoxWithout_PolygonWithOneMistypedVertex_IsLeftOut()
    {
        var survey = Cluster(7, -106.1, 39.7);
        Assert.Equal(BoxOf(survey), StrayFeatures.BoxWithout([.. survey, At(-106.1, 39.7).ExpandedBy(At(106.1, 39.7))], Map));
    }

    [Fact]
    public void Run_LongitudeWithoutItsMinus_GivesAFewTransectsAndAWarning()
    {
        using var project = new TestProject("damage: p.csv\nagents: { beetle: { dca: [11006] } }\n");
        var rows = Enumerable.Range(0, 6).Select(i => $"2024,{(i == 2 ? "" : "-")}105.5{i},40.2{i},5,11006");
        File.WriteAllLines(project["p.csv"], ["year,longitude,latitude,trees,agent", .. rows]);
        var result = project.Run("--stages", "transects").Succeeded();
        Assert.InRange(project.Out.Scalar<long>("SELECT count(*) FROM transect"), 2, 3);
        Assert.Contains("1 of 6 features lie far outside", result.Output + result.Error);
    }

    private static Envelope At(double longitude, double latitude)
    {
        var (x, y) = Reprojection.Between(Crs.Wgs84, Map).Apply(longitude, latitude);
        return new Envelope(x, x, y, y);
    }

    /// <summary>Distinct places along 10 km.</summary>
    private static List<Envelope> Cluster(int count, double longitude, double latitude) =>
        [.. Enumerable.Range(0, count).Select(i => At(longitude, latitude + (0.1 * i / count)))];

    private static Envelope BoxOf(List<Envelope> features) => features.Aggregate(new Envelope(), (box, feature) => box.ExpandedBy(feature));
}
