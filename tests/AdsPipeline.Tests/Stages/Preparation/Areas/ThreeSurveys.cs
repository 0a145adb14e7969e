using AdsPipeline.Geo.Gdal;
using AdsPipeline.Tests.Support;
using NetTopologySuite.Geometries;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Stages.Preparation.Areas;

/// <summary>
/// Three synthetic surveys of squares that a reader can check by hand, run once. All lie in the two southern strips.
/// 2019 has no surveyed areas, 2020 flew the southern 5 km, and 2021 the southern 2.5 km.
/// </summary>
public sealed class ThreeSurveys : IDisposable
{
    public const string Stages = "history,zones,grids,summary,patterns";

    public const string Yaml = Basics + """
        surveyed: flown_*.gpkg
        zones:
          owners: owners.gpkg
          plots: { path: plots.csv, crs: "EPSG:26913", name_field: plot, buffer_m: 100 }
        grid: { formats: [geotiff, netcdf, zarr] }
        summary: { unit: acres }
        patterns: { permutations: 19 }

        """;

    private static readonly VectorField[] Fields =
    [
        new("DCA_CODE", typeof(int)), new("HOST_CODE", typeof(int)), new("LEGACY_FOREST_TYPE_CODE", typeof(int)),
        new("PERCENT_AFFECTED_CODE", typeof(int)), new("LEGACY_TPA", typeof(double)), new("TREE_COUNT", typeof(double)),
    ];

    public ThreeSurveys()
    {
        Project.Layer("damage_2019.gpkg", Fields, [(Box(0, 0, 1000, 1000), [11006, 108, 9000, null, 15.0, 100.0])]);
        Project.Layer("damage_2020.gpkg", Fields,
        [
            (Box(500, 0, 1000, 1000), [11006, 108, 9000, null, 5.0, 40.0]),
            (Box(4000, 0, 1000, 500), [12040, 202, 3000, null, 5.0, null]),
        ]);
        Project.Layer("damage_2021.gpkg", Fields,
        [
            (Box(0, 0, 2000, 1000), [11006, 108, 9000, 3, null, 80.0]),
            (Box(1500, 0, 1000, 1000), [11006, 122, 9000, 5, null, 10.0]),
            (Box(2000, 0, 1000, 2000), [77777, 122, 3000, null, null, null]),
            (Point(6050, 550), [11006, 108, 9000, null, null, 3.0]),
        ]);
        Project.Polygons("flown_2020.gpkg", Box(0, 0, 10_000, 5000));
        Project.Polygons("flown_2021.gpkg", Box(0, 0, 10_000, 2500));
        Project.Layer("owners.gpkg", [new("NAME", typeof(string))],
        [
            (Box(0, 0, 500, 5000), ["=1+1"]),
            (Box(500, 0, 500, 5000), [" =1+1 "]),
            (Box(0, 0, 3000, 500), ["Forêt d'État"]),
            (BowTie(), [null]),
            (Box(0, 8000, 1000, 1000), ["north"]),
            (Box(200_000, 0, 1000, 1000), ["far"]),
        ]);
        File.WriteAllText(Project["plots.csv"], $"plot,x,y\n007,{West + 1000},{South + 500}\n8,{West + 6000},{South + 500}\n");
        FirstRun = Project.Run("--stages", Stages).Succeeded();
    }

    internal TestProject Project { get; } = new(Yaml);

    internal CliResult FirstRun { get; }

    internal Results Out => Project.Out;

    public void Dispose() => Project.Dispose();

    /// <summary>Two triangles of 25 ha each, in the square of the budworm of 2020 and north of it.</summary>
    private static Polygon BowTie() => new(new LinearRing(
    [
        new(West + 4000, South), new(West + 5000, South + 1000), new(West + 5000, South),
        new(West + 4000, South + 1000), new(West + 4000, South),
    ]));
}
