using System.Text;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Support.TestFiles;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Stages.Preparation.Ingest;

/// <summary>Files that would lose hectares, and so stop the run.</summary>
public sealed class LostRecordTests : IDisposable
{
    private const string Feature = """
        {"type": "Feature", "properties": {"YEAR": 2020, "DCA": 11006, "NOTE": "] } \" ["},
         "geometry": {"type": "Point", "coordinates": [-105, 40]}}
        """;

    private static readonly string[] YearAndAgent = ["YEAR", "DCA_CODE"];

    private readonly TestProject project = new(Basics.Replace("damage_*.gpkg", "damage*"));

    public void Dispose() => project.Dispose();

    [Theory]
    [InlineData("compressed", "Uncompress File Geodatabase Data")]
    [InlineData("missing", "its table is missing")]
    [InlineData("new field type", "need GDAL 3.9")]
    public void Run_GeodatabaseWithAnUnreadableLayer_IsRefusedUnlessItIsNotWanted(string fault, string remedy)
    {
        AgencySurveys.Layers(
            project["damage.gdb"],
            ("areas", [.. YearAndAgent, "VISITED"], [(Box(0, 0, 100, 100), [2020, 11006, 1.0])]),
            ("points", YearAndAgent, [(Point(0, 0), [2020, 11006])]));
        var table = project["damage.gdb/a00000009.gdbtable"];
        if (fault == "compressed")
        {
            File.WriteAllBytes(table + ".cdf", []);
        }
        else if (fault == "missing")
        {
            File.Delete(table);
        }
        else
        {
            // A field's name is followed by its alias and its type. No GDAL knows type 99, as 3.6 does not
            // know DateOnly.
            var bytes = File.ReadAllBytes(table);
            var name = Encoding.Unicode.GetBytes("VISITED");
            var alias = bytes.AsSpan().IndexOf(name) + name.Length;
            bytes[alias + 1 + (2 * bytes[alias])] = 99;
            File.WriteAllBytes(table, bytes);
        }

        Ingest().Refused("layer areas cannot be read", remedy);
        Ingest("--set", "damage[0].layers=points").Succeeded();
    }

    [Theory]
    [InlineData("\"exceededTransferLimit\": true", "exceededTransferLimit")]
    [InlineData("\"properties\": {\"exceededTransferLimit\": true}", "exceededTransferLimit")]
    [InlineData("\"links\": [{\"rel\": \"self\"}, {\"rel\": \"next\", \"href\": \"page2\"}]", "a link to the next")]
    [InlineData("\"numberMatched\": 3", "holds 2 of the 3 features")]
    public void Run_CappedReply_IsRefused(string mark, string expected)
    {
        File.WriteAllText(
            project["damage.geojson"], $$"""{"type": "FeatureCollection", "features": [{{Feature}}, {{Feature}}], {{mark}} }""");
        Ingest().Refused(expected);
    }

    [Fact]
    public void Run_ShapefileWithMoreShapesThanRows_IsRefused()
    {
        var two = Parts("a.shp", YearAndAgent, (Box(0, 0, 9, 9), [2020, 1]), (Box(20, 0, 9, 9), [2020, 1]));
        var one = Parts("a.shp", YearAndAgent, (Box(0, 0, 9, 9), [2020, 1]));
        project.Zip("damage.zip", two.Zip(one, (whole, cut) => whole.Name == "a.dbf" ? cut : whole));
        Ingest().Refused("2 shapes in its .shx but 1 rows");
    }

    [Fact]
    public void Run_ShapefileWithMoreShapesThanItsIndexLists_IsRefused()
    {
        var two = Parts("a.shp", YearAndAgent, (Box(0, 0, 9, 9), [2020, 1]), (Box(20, 0, 9, 9), [2020, 1]));
        var one = Parts("a.shp", YearAndAgent, (Box(0, 0, 9, 9), [2020, 1]));
        project.Zip("damage.zip", two.Zip(one, (whole, cut) => whole.Name == "a.shp" ? whole : cut));
        Ingest().Refused("more shapes in its .shp than the 1 that its .shx lists");
    }

    [Fact]
    public void Run_YearsOfTwoDigits_AreNotAdvisedToBeMerged()
    {
        Vector(
            project["damage.gpkg"], TestProject.Crs, ["JAHR", "DCA_CODE"],
            (Box(0, 0, 9, 9), [15, 11006]), (Box(0, 0, 9, 9), [16, 11006]));
        Assert.DoesNotContain("`year`", Ingest().Refused("JAHR may hold several years (15, 16)").Error);
    }

    [Fact]
    public void Run_TableOfObservationsWithoutPlaces_IsALoss()
    {
        project.Zip("damage.zip", [.. Hectare("a.shp", 2020), Text("b.csv", "year,agent,east,north\n2020,11006,1,2")]);
        Ingest("--set", "strict=true").Refused("b.csv was not read", "fields: { x: NAME, y: NAME }");
    }

    [Fact]
    public void Run_KmlThatLinksElsewhere_IsRefused()
    {
        File.WriteAllText(
            project["damage.kml"], "<kml><NetworkLink><Link><href>other.kml</href></Link></NetworkLink></kml>");
        SurveyFormats.Write(project["other.kml"], YearAndAgent, (Box(0, 0, 100, 100), [2020, 11006]));
        Ingest().Refused("other.kml", "links are not followed");
    }

    [Fact]
    public void Run_FieldsUnderOtherNames_AreSuggestedAndYearsAreNotMerged()
    {
        Vector(
            project["damage.gpkg"], TestProject.Crs, ["ELEV", "CAMPAIGN", "WHAT"],
            (Box(0, 0, 9, 9), [850, 2019, "spruce beetle"]), (Box(0, 0, 9, 9), [2010, 2020, "11006"]));
        Ingest().Refused("`fields: { dca: WHAT }`");
        var refusal = Ingest("--set", "damage[0].fields={ dca: WHAT }").Refused("`fields: { year: CAMPAIGN }`");
        Assert.DoesNotContain("`year`", refusal.Error);
        Assert.DoesNotContain("ELEV", refusal.Error);
    }

    [Fact]
    public void Run_Strict_StopsForLostRecordsOnly()
    {
        string[] fields = [.. YearAndAgent, "DAMAGE_TYPE_CODE", "TREES"];
        var sound = (Box(0, 0, 100, 100), new object[] { 2020, 11006, 2, "2-5" });
        Vector(project["damage_a.gpkg"], TestProject.Crs, fields, sound, (Box(200, 0, 100, 100), [2020, 11006, 9, ""]));
        Ingest("--set", "strict=true").Succeeded();

        Vector(
            project["damage_b.gpkg"], TestProject.Crs, fields,
            (Box(0, 0, 9, 9), [2021, 11006, 2, "few"]), (null, [2021, 11006, 2, ""]));
        File.WriteAllText(
            project["damage_c.geojson"], $$"""{"type": "FeatureCollection", "features": [{{Feature}}, {"type": "Featur"}]}""");
        Ingest("--set", "strict=true").Refused("nothing was published", "'few'", "no geometry", "damage_c.geojson");
        Assert.Equal([2020], project.Out.Rows<DamageObservation>().Select(row => row.Year));
    }

    [Fact]
    public void Run_ForestOfTwoLayersWithALostPolygon_WarnsOrIfStrictStops()
    {
        project.Survey(2020, new Damage(Box(0, 0, 100, 100)));
        AgencySurveys.Layers(
            project["base.gpkg"],
            ("woods", ["ID"], [(Box(0, 0, 1000, 1000), [1]), (null, [2])]),
            ("district", ["ID"], [(Box(0, 0, 2000, 2000), [1])]));
        string[] forest = ["--stages", "forest", "--set", "forest=base.gpkg"];

        project.Run([.. forest, "--set", "strict=true"]).Refused("layer woods: feature 2 was left out");
        Assert.Contains(
            "those of woods and district were merged. Choose with `layers` in forest", project.Run(forest)
            .Succeeded()
            .Error);
    }

    [Fact]
    public void Run_OurOwnGeoParquet_ReadsBackAsItWasWritten()
    {
        Vector(
            project["damage.gpkg"], TestProject.Crs, [.. YearAndAgent, "HOST_GROUP_CODE", "PERCENT_AF"],
            (Box(0, 0, 100, 100), [2020, 11006, 9513, 3]));
        Ingest().Succeeded();
        var written = project.Out.Rows<DamageObservation>().Single();
        File.Delete(project["damage.gpkg"]);
        File.Copy(project.Out["tables/damage_observation.parquet"], project["damage.parquet"]);

        Ingest().Succeeded();
        var read = project.Out.Rows<DamageObservation>().Single();
        Assert.Equal(written.GeomWkb, read.GeomWkb);
        Assert.Equal(
            written with { Source = "damage.parquet", GeomWkb = read.GeomWkb, RatingMethod = "stated_percent" },
            read);
    }

    private CliResult Ingest(params string[] args) => project.Run(["--stages", "ingest", .. args]);
}
