using System.Diagnostics;
using System.Globalization;
using System.Text;
using AdsPipeline.Tests.Downloads;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.FeatureServices;

/// <summary>Debian's real MapServer, run as a CGI program behind a loopback server. It offers one file as the layer `damage`.</summary>
internal sealed class MapServer : IDisposable
{
    private readonly LoopbackServer server = new();
    private readonly TempFolder folder = new();

    /// <param name="data">A shapefile or GeoPackage in UTM zone 13.</param>
    /// <param name="crs">The system that the service offers it in.</param>
    /// <param name="cap">The most features in one reply.</param>
    public MapServer(string data, string crs, int cap, string type = "POLYGON")
    {
        var connection = data.EndsWith(".shp", StringComparison.Ordinal) ? $"DATA '{data}'" : $"CONNECTIONTYPE OGR CONNECTION '{data}'";
        File.WriteAllText(folder["mapserver.conf"], $"CONFIG ENV MS_MAPFILE '{folder["survey.map"]}' END END");
        File.WriteAllText(folder["survey.map"], $"""
            MAP
              NAME 'survey'
              EXTENT 390000 4390000 450000 4450000
              PROJECTION 'init=epsg:26913' END
              WEB METADATA
                wfs_title 'Synthetic survey'
                wfs_onlineresource '{Url()}'
                wfs_enable_request '*'
                wfs_srs '{crs}'
                wfs_maxfeatures '{cap}'
              END END
              LAYER
                NAME 'damage'
                TYPE {type}
                STATUS ON
                {connection}
                PROJECTION 'init=epsg:26913' END
                METADATA wfs_title 'Damage' gml_include_items 'all' gml_types 'auto' wfs_geometry_precision '9' END
              END
            END
            """);
        server.Otherwise = Answer;
    }

    /// <summary>Sees each query string first, and may change it as another server would understand it.</summary>
    public Func<string, string> Rewrite { get; set; } = query => query;

    public IReadOnlyList<Request> Requests => server.Requests;

    public Uri Url(string query = "") => server.Url("/geo/ows" + query);

    public void Dispose()
    {
        server.Dispose();
        folder.Dispose();
    }

    private Reply Answer(Request request)
    {
        var start = new ProcessStartInfo("mapserv") { StandardOutputEncoding = Encoding.UTF8 };
        start.Environment["MAPSERVER_CONFIG_FILE"] = folder["mapserver.conf"];
        start.Environment["REQUEST_METHOD"] = "GET";
        start.Environment["QUERY_STRING"] = Rewrite(request.Target.Split('?', 2)[^1]);
        var parts = Adspipe.RunProcess(start).Output.Split("\r\n\r\n", 2);
        var status = parts[0].StartsWith("Status: ", StringComparison.Ordinal) ? parts[0].Split(' ')[1] : "200";
        return new(int.Parse(status, CultureInfo.InvariantCulture), Encoding.UTF8.GetBytes(parts[1]));
    }
}
