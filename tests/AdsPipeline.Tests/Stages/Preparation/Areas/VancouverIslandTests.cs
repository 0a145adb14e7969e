using AdsPipeline.Engine;
using AdsPipeline.Geo;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Stages.Preparation.History;
using AdsPipeline.Stages.Preparation.Transects;
using AdsPipeline.Tests.Geo.Overlay;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Stages.Preparation.Areas;

/// <summary>British Columbia's real survey, rated by letters, against NetTopologySuite's unions.</summary>
public class VancouverIslandTests
{
    private static readonly Dictionary<string, double> Shares = new() { ["T"] = 0.005, ["L"] = 0.05, ["M"] = 0.2, ["S"] = 0.4, ["V"] = 0.75 };

    [SharedFact]
    public void Letters_GiveTheAffectedArea_WhichRoseIn2025WhileTheFootprintFell()
    {
        var path = SharedFolder.File("data/british-columbia/overview_survey.geojson");
        using var project = new TestProject($"crs: EPSG:3005\ndamage: [{{ path: {Json.Write(path)}, years: [2024, 2025] }}]");
        project.Run("--stages", "history").Succeeded();

        var rows = project.Out.Rows<DamageObservation>().ToLookup(row => row.Year);
        var expected = new PlainOverlay(
            [.. rows[2025].Select(row => Wkb.Read(row.GeomWkb))],
            [.. rows[2025].Select(row => Shares.GetValueOrDefault(row.Severity ?? "", double.NaN))],
            [.. rows[2024].Select(row => Wkb.Read(row.GeomWkb))]);
        const string Latest = "WHERE agent = 'all' AND year = 2025";
        var total = project.Out.Rows<DamageTotal>(Latest).Single();
        var fresh = project.Out.Rows<DamageCumulative>(Latest).Single().NewHa;
        PlainOverlay.AssertEqual(expected.Total.InHectares(), new(total.FootprintHa, total.AffectedHa, total.UnratedHa, fresh), 1e-4);

        var change = project.Out.Rows<AffectedChange>(Latest).Single();
        Assert.Equal(-0.14, change.FootprintChangeShare.Value, 0.005);
        Assert.Equal(0.27, change.AffectedChangeShare.Value, 0.005);
        Assert.Null(change.Note);
    }
}
