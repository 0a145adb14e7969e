using AdsPipeline.Model.Plans;
using AdsPipeline.Tests.Support;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Tests.Stages.SurveyDesign.Planning;

/// <summary>Synthetic: 24 strips of 1 km by 40 km, with forest from kilometre 10 to kilometre 30 of each.</summary>
internal sealed class Valley : IDisposable
{
    public const int Transects = 24;

    private const string Yaml = """
        crs: EPSG:26913
        damage: [{ path: damage_*.gpkg }]
        forest: { path: forest.gpkg, cell_m: 100 }
        agents: { beetle: { dca: [11006] }, rust: { dca: [26001] } }
        transects: { southwest: [400000, 4400000], width_m: 1000, length_m: 40000, count: 24 }

        """;

    public Valley(string moreYaml = "")
    {
        Project = new TestProject(Yaml + moreYaml);
        Project.Polygons("forest.gpkg", Kilometres(10, 0, 20, Transects));
    }

    public TestProject Project { get; }

    public Results Out => Project.Out;

    public static Geometry Kilometres(double x, double y, double width, double height) =>
        TestProject.Box(1000 * x, 1000 * y, 1000 * width, 1000 * height);

    /// <summary>A patch that lies on one transect, from this kilometre eastwards for one.</summary>
    public static Damage Patch(int transect, double km, double hectares = 10, int dca = 11006) =>
        new(Kilometres(km, transect - 0.95, 1, hectares / 100), dca);

    /// <summary>Between 10 and 40 ha on every transect, 600 ha in all.</summary>
    public static IEnumerable<Damage> Uneven(double km = 12) =>
        Enumerable.Range(1, Transects).Select(transect => Patch(transect, km, 10 + (10 * (transect * 7 % 4))));

    public CliResult Run(params string[] more) => Project.Run(["--stages", "plan", .. more]).Succeeded();

    public (FlightPlan Plan, CliResult Printed) Plan(params string[] options)
    {
        var printed = Adspipe.Run(["plan", "--output", Out.Folder, "--to", Project["plan"], .. options]).Succeeded();
        return (PlanFolder.Load(Project["plan"]), printed);
    }

    /// <summary>Estimates the last plan from this damage.</summary>
    public CliResult Estimate(IEnumerable<Damage> damage, params string[] options)
    {
        Project.Survey("flown.gpkg", damage);
        return Adspipe.Run(["estimate", Project["plan"], Project["flown.gpkg"], "--output", Out.Folder, .. options]).Succeeded();
    }

    public SurveyTotal Stored(int year, string agent = "all") =>
        Out.Rows<SurveyTotal>("WHERE year = ? AND agent = ?", year, agent).Single();

    public void Dispose() => Project.Dispose();
}
