using System.Globalization;
using System.Xml.Linq;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Plans;
using AdsPipeline.Model.Sources;
using AdsPipeline.Stages.SurveyDesign.Estimation;
using AdsPipeline.Tests.Support;
using NetTopologySuite.Operation.OverlayNG;

namespace AdsPipeline.Tests.Stages.SurveyDesign.Estimation;

/// <summary>
/// Plans 2008 from the years before it, cuts the real survey to the planned lines, and compares the estimate with the census.
/// </summary>
public sealed class MalheurSampleTests : IDisposable
{
    private readonly TempFolder folder = new();

    [SharedFact]
    public void PlanAndEstimate_RealYearCutToItsLines_AgreesWithTheCensus()
    {
        Adspipe.Run("plan", "--output", RealCase.Of("malheur").Folder, "--year", "2008", "--size", "30", "--to", folder["plan"])
            .Succeeded();
        var plan = PlanFolder.Load(folder["plan"]);
        Assert.Equal(2007, plan.Data.Censuses.Max(year => year.Year));
        CheckLineFiles(plan);

        CutSurvey(SharedFolder.File("data/malheur/ads_2008.zip"), folder["sample.gpkg"], new Crs(plan.Data.Frame.CrsWkt));
        Adspipe.Run("estimate", folder["plan"], folder["sample.gpkg"], "--output", folder["out"]).Succeeded();

        var census = SharedFolder.Expected("malheur", "transect_damage").ToLookup(
            row => (Year: row["year"], Agent: row["agent"]),
            row => (Id: (int)Number(row["transect_id"]), Hectares: Number(row["footprint_ha"])));
        var estimates = new Results(folder["out"]).Rows<SurveyEstimate>();
        Assert.Equal(5, estimates.Count);
        Assert.All(estimates, estimate =>
        {
            var onLines = census[("2008", estimate.Agent)].Join(
                plan.Route, truth => truth.Id, line => line.TransectId, (truth, line) => (truth, line));
            Assert.Equal(onLines.Sum(both => both.truth.Hectares / both.line.InclusionProbability), estimate.TotalHa, 0.1);

            var (total, before) =
                (census[("2008", estimate.Agent)].Sum(row => row.Hectares), census[("2007", estimate.Agent)].Sum(row => row.Hectares));
            Assert.InRange(total, estimate.LowerHa, estimate.UpperHa.Value);
            Assert.InRange(total - before, estimate.ChangeLowerHa.Value, estimate.ChangeUpperHa.Value);
        });

        using (var flown = new VectorWriter(folder["flown.gpkg"]))
        {
            var strips = plan.Lines.Skip(3).Select(line => (Wkb.Read(plan.Data.Frame.Strips[line.Rank]), Array.Empty<object>()));
            flown.WriteLayer("areas", new Crs(plan.Data.Frame.CrsWkt), null, [], strips);
            flown.Complete();
        }

        var partly = Adspipe.Run(
            "estimate", folder["plan"], folder["sample.gpkg"], "--surveyed", folder["flown.gpkg"], "--output", folder["out"]);
        Assert.Contains($"Not flown: {FlownSurvey.List(plan.TransectIds()[..3])}.", partly.Succeeded().Output);
        Adspipe.Run("estimate", folder["plan"], SharedFolder.File("data/malheur/ads_2007.zip"), "--output", folder["out"])
            .Refused("holds 2007 but not 2008");
    }

    public void Dispose() => folder.Dispose();

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private void CheckLineFiles(FlightPlan plan)
    {
        // Strip 1 lies 450 m either side of 4,824,450 m north. All of Malheur's damage is in the forest, so none is trimmed off.
        Assert.All(plan.Route, line =>
            Assert.Equal(4_824_450 + (900.0 * (line.TransectId - 1)), Wkb.Read(line.GeomWkb).Coordinates[0].Y, 1e-3));
        Assert.InRange(plan.Trim.KeptShare, 0.52, 0.58);
        Assert.InRange(plan.Summary.TrimMissedShare.Value, 0, 0.001);

        var rows = UserTable.Read(folder["plan/lines.csv"], "transect_id").Rows;
        Assert.Equal(plan.TransectIds(), rows.Select(row => row.Integer("transect_id")));
        Assert.Equal(plan.Summary.Cost, rows.Sum(row => row.Number("cost")), 1e-6);
        Assert.InRange(rows[0].Number("start_latitude"), 43.5, 44);
        Assert.InRange(rows[0].Number("start_longitude"), -119.9, -118.1);

        List<XElement> Elements(string file, string name) =>
            [.. XDocument.Load(folder[file]).Descendants().Where(node => node.Name.LocalName == name)];
        Assert.Equal((30, 30), (Elements("plan/lines.kml", "Placemark").Count, Elements("plan/lines.gpx", "rte").Count));
        Assert.Equal(rows[0].Number("start_latitude"), (double)Elements("plan/lines.gpx", "rtept")[0].Attribute("lat"), 1e-6);
        Assert.Equal(rows[0].Number("start_longitude"), Number(Elements("plan/lines.kml", "coordinates")[0].Value.Split(',')[0]), 1e-6);
    }

    private void CutSurvey(string census, string sample, Crs crs)
    {
        using OpenSource lines = new(SourceFile.Named(folder["plan/lines.gpkg"])), survey = new(SourceFile.Named(census));
        var flown = Dissolve.Union([.. lines.Polygons(crs).Select(strip => strip.Shape)]);
        var seen = survey.Polygons(crs, [["DCA_CODE"]])
            .Select(feature => (Shape: OverlayNGRobust.Overlay(feature.Shape, flown, OverlayNG.INTERSECTION), feature.Values))
            .Where(feature => feature.Shape.Area > 0);
        using var writer = new VectorWriter(sample);
        writer.WriteLayer("damage", crs, null, [new("DCA_CODE", typeof(int))], seen);
        writer.Complete();
    }
}
