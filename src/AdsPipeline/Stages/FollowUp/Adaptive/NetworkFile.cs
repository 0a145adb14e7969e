using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Trees;
using AdsPipeline.Statistics.Adaptive;
using NetTopologySuite.Geometries;
using static AdsPipeline.Model.Trees.CrewFile;

namespace AdsPipeline.Stages.FollowUp.Adaptive;

/// <summary>A survey's strips, networks and edge cells, for the field crew.</summary>
internal static class NetworkFile
{
    public static void Write(string path, AdaptiveSurvey survey) => CrewFile.Write(path, writer =>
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

    private static VectorField Whole(string name) => new(name, typeof(int));

    private static VectorField Real(string name) => new(name, typeof(double));
}
