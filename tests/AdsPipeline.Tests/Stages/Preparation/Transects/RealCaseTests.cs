using System.Globalization;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Stages.Preparation.Transects;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Stages.Preparation.Transects;

/// <summary>The expected values were computed independently, with GEOS and GDAL.</summary>
public class RealCaseTests
{
    [SharedTheory]
    [InlineData("malheur")]
    [InlineData("colorado")]
    public void Transect_HasTheExpectedForest(string name)
    {
        var (expected, actual) = (SharedFolder.Expected(name, "transect"), RealCase.Of(name).Rows<Transect>("ORDER BY transect_id"));
        Assert.Equal(
            expected.Select(row => (row["transect_id"], row["in_frame"])), actual.Select(row => ($"{row.TransectId}", $"{row.InFrame}")));
        Assert.All(expected.Zip(actual), pair => AssertNear(pair.First["forest_ha"], pair.Second.ForestHa.Value, 15, 0.005));
    }

    [SharedTheory]
    [InlineData("malheur")]
    [InlineData("colorado")]
    public void TransectDamage_HasTheExpectedFootprints(string name)
    {
        var expected = SharedFolder.Expected(name, "transect_damage");
        var actual = RealCase.Of(name).Rows<TransectDamage>().ToDictionary(row => ($"{row.Year}", row.Agent, $"{row.TransectId}"));
        Assert.Equal(expected.Count, actual.Count);
        Assert.All(expected,
            row => AssertNear(row["footprint_ha"], actual[(row["year"], row["agent"], row["transect_id"])].FootprintHa, 0.01, 1e-5));
    }

    [SharedTheory]
    [InlineData("malheur")]
    [InlineData("colorado")]
    public void DamageTotal_HasTheExpectedFootprints(string name)
    {
        var expected = SharedFolder.Expected(name, "damage_total");
        var actual = RealCase.Of(name).Rows<DamageTotal>().ToDictionary(row => ($"{row.Year}", row.Agent));
        Assert.Equal(expected.Count, actual.Count);
        Assert.All(expected, row =>
        {
            AssertNear(row["footprint_ha"], actual[(row["year"], row["agent"])].FootprintHa, 0.01, 1e-5);
            AssertNear(row["in_frame_ha"], actual[(row["year"], row["agent"])].InFrameHa, 0.01, 1e-5);
        });
    }

    [SharedFact]
    public void California_KeepsEveryFeatureAndIsPartlyFlown()
    {
        var results = RealCase.Of("california");
        var kinds = results.Rows<DamageObservation>().CountBy(row => row.Kind).ToDictionary();
        Assert.Equal((1383, 3299, 20), (kinds[FeatureKind.Area], kinds[FeatureKind.Point], results.Rows<SurveyedArea>().Count));
        Assert.Single(results.Query("FROM pipeline_warning WHERE message LIKE '2020 was only partly flown%'"));
    }

    private static void AssertNear(string expected, double actual, double absolute, double relative)
    {
        var value = double.Parse(expected, CultureInfo.InvariantCulture);
        Assert.Equal(value, actual, absolute + (relative * value));
    }
}
