using AdsPipeline.Geo.Gdal;
using AdsPipeline.Statistics.Adaptive;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.Adaptive;

/// <summary>The GeoPackages that field crews take with them.</summary>
internal static class CrewFile
{
    /// <summary>Replaces the file whole or not at all.</summary>
    public static void Write(string path, Action<VectorWriter> writeLayers)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path));
        if (!path.EndsWith(".gpkg", StringComparison.OrdinalIgnoreCase) || Directory.Exists(path) || !Directory.Exists(folder))
        {
            throw new InputException($"{path} cannot be written. Give a name that ends in .gpkg, in a folder that exists.");
        }

        var draft = $"{path}.{Environment.ProcessId}.gpkg";
        try
        {
            using (var writer = new VectorWriter(draft))
            {
                writeLayers(writer);
                writer.Complete();
            }

            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    public static void WriteNetworks(string path, AdaptiveSurvey survey) => Write(path, writer =>
    {
        var (map, counts) = (survey.Map, survey.Map.Counts);
        void Layer(string name, VectorField[] fields, IEnumerable<(Geometry?, object?[])> features) =>
            writer.WriteLayer(name, map.Crs, OgcGeometryType.Polygon, fields, features);
        void Cells(string name, Func<Network, GridCell[]> cellsOf) => Layer(
            name,
            [Whole("network_id"), Whole("strip"), Whole("column"), Real("trees")],
            survey.Networks.SelectMany((network, index) => cellsOf(network).Select(cell => (Cell: cell, Id: index + 1)))
                .DistinctBy(entry => entry.Cell)
                .Select(entry =>
                    Feature(map.Shape(entry.Cell), entry.Id, entry.Cell.Strip + 1, entry.Cell.Column + 1, counts.CountAt(entry.Cell))));

        Layer(
            "networks",
            [Whole("network_id"), Whole("first_strip"), Whole("last_strip"), Whole("cells"), Real("trees"), Real("inclusion_probability")],
            survey.Networks.Zip(survey.NetworkRows(), (network, row) =>
                Feature(
                    map.Outline(network), row.NetworkId, row.FirstStrip, row.LastStrip, row.Cells, row.Trees, row.InclusionProbability)));
        Cells("network_cells", network => network.Cells);
        Cells("edge_cells", network => network.EdgeCells);
        Layer(
            "strips",
            [Whole("strip"), Real("trees")],
            survey.StripNumbers.Select(
                strip => Feature(map.Shape(new(strip - 1, 0), counts.Columns), strip, counts.StripTotals[strip - 1])));
    });

    public static (Geometry?, object?[]) Feature(Geometry? shape, params object?[] values) => (shape, values);

    private static VectorField Whole(string name) => new(name, typeof(int));

    private static VectorField Real(string name) => new(name, typeof(double));
}
