using System.Text.Json.Nodes;

namespace AdsPipeline.Geo.Gdal;

/// <summary>A coordinate system in the words of the CF conventions, appendix F.</summary>
/// <param name="Name">Null for a projection that is not listed here, which readers take from its WKT.</param>
internal sealed record GridMapping(string? Name, IReadOnlyList<(string Name, double[] Values)> Parameters)
{
    private const string Meridian = "longitude_of_central_meridian", Origin = "longitude_of_projection_origin";

    // By the names of EPSG's methods: CF's name, and what CF calls the projection's longitude.
    private static readonly Dictionary<string, (string Name, string Longitude)> Methods = new()
    {
        ["Transverse Mercator"] = ("transverse_mercator", Meridian),
        ["Albers Equal Area"] = ("albers_conical_equal_area", Meridian),
        ["Lambert Conic Conformal (2SP)"] = ("lambert_conformal_conic", Meridian),
        ["Lambert Azimuthal Equal Area"] = ("lambert_azimuthal_equal_area", Origin),
        ["Lambert Azimuthal Equal Area (Spherical)"] = ("lambert_azimuthal_equal_area", Origin),
        ["Lambert Cylindrical Equal Area"] = ("lambert_cylindrical_equal_area", Meridian),
        ["Sinusoidal"] = ("sinusoidal", Origin),
    };

    public static GridMapping Of(Crs crs)
    {
        var system = JsonNode.Parse(crs.ProjJson)!;
        system = system["source_crs"] ?? system["components"]?[0] ?? system;
        var ellipsoid = Ellipsoid(system["base_crs"] ?? system);
        if (crs.IsGeographic)
        {
            return new("latitude_longitude", ellipsoid);
        }

        var conversion = system["conversion"];
        if (!Methods.TryGetValue($"{conversion?["method"]?["name"]}", out var method))
        {
            return new(null, []);
        }

        var given = conversion!["parameters"]!.AsArray()
            .Select(parameter => (Name: NameOf($"{parameter!["name"]}", method.Longitude), Node: parameter!))
            .ToList();
        if (given.Exists(parameter => parameter.Name is null))
        {
            return new(null, []);
        }

        var parameters = given.GroupBy(parameter => parameter.Name!, parameter => ValueOf(parameter.Node, crs))
            .Select(parameter => (parameter.Key, parameter.ToArray()));
        return new(method.Name, [.. parameters, .. ellipsoid]);
    }

    private static string? NameOf(string epsgName, string longitude) => epsgName switch
    {
        "Latitude of natural origin" or "Latitude of false origin" => "latitude_of_projection_origin",
        "Longitude of natural origin" or "Longitude of false origin" => longitude,
        "Latitude of 1st standard parallel" or "Latitude of 2nd standard parallel" => "standard_parallel",
        "Scale factor at natural origin" => "scale_factor_at_central_meridian",
        "False easting" or "Easting at false origin" => "false_easting",
        "False northing" or "Northing at false origin" => "false_northing",
        _ => null,
    };

    /// <summary>CF takes angles in degrees, and lengths in the unit of the axes.</summary>
    private static double ValueOf(JsonNode parameter, Crs crs)
    {
        var value = (double)parameter["value"]!;
        if (parameter["unit"] is not JsonObject unit)
        {
            return $"{parameter["unit"]}" == "metre" ? value / crs.MetresPerUnit : value;
        }

        var inStandardUnits = value * (double)unit["conversion_factor"]!;
        return $"{unit["type"]}" switch
        {
            "AngularUnit" => double.RadiansToDegrees(inStandardUnits),
            "LinearUnit" => inStandardUnits / crs.MetresPerUnit,
            _ => inStandardUnits,
        };
    }

    private static List<(string Name, double[] Values)> Ellipsoid(JsonNode geographic)
    {
        var ellipsoid = (geographic["datum"] ?? geographic["datum_ensemble"])?["ellipsoid"];
        var values = new List<(string, double[])>();
        foreach (var key in (string[])["semi_major_axis", "semi_minor_axis", "inverse_flattening", "radius"])
        {
            if (ellipsoid?[key] is JsonValue metres)
            {
                values.Add((key == "radius" ? "earth_radius" : key, [(double)metres]));
            }
        }

        return values;
    }
}
