using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Agents;
using AdsPipeline.Stages.Patterns.Accuracy;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Stages.Patterns.Density;

/// <summary>Field counts, gridded, against the surfaces: Nelson, Boots and Wulder (2006), fig. 6.</summary>
internal static class FieldComparison
{
    /// <summary>
    /// A pair names no agent and perhaps no year. It counts for `all` in its year, and otherwise for a series
    /// that has a point in or beside its cell.
    /// </summary>
    public static IEnumerable<DensityFieldCell> Cells(
        int year, string agent, IEnumerable<FieldPair> pairs, WeightedFeature[] features, Grid grid, Surface recorded, Surface corrected)
    {
        int[] steps = [-1, 0, 1];
        var points = features.Select(feature => feature.Footprint).Where(place => place.IsPoint).Select(point => (point.Column, point.Row))
            .ToHashSet();
        bool IsBesidePoint(int column, int row) => steps.Any(across => steps.Any(down => points.Contains((column + across, row + down))));
        return
            from pair in pairs
            where pair is { X: not null, Y: not null } && (pair.Year ?? year) == year
            let cell = (Row: grid.RowOf(pair.Y!.Value), Column: grid.ColumnOf(pair.X!.Value))
            where grid.Contains(cell.Column, cell.Row)
            where (pair.Year is not null && agent == Agent.All.Name) || IsBesidePoint(cell.Column, cell.Row)
            group (double)pair.FieldTrees by cell into visits
            orderby visits.Key
            select new DensityFieldCell(
                year, agent, grid.CentreX(visits.Key.Column), grid.CentreY(visits.Key.Row), visits.Count(),
                visits.Sum() / grid.CellHectares,
                recorded[visits.Key.Column, visits.Key.Row], corrected[visits.Key.Column, visits.Key.Row]);
    }

    public static DensityFieldComparison[] Summarise(List<DensityFieldCell> cells)
    {
        DensityFieldComparison Against(string surface, Func<DensityFieldCell, double> density)
        {
            var differences = cells.ConvertAll(cell => cell.FieldTreesPerHa - density(cell));
            return new(
                cells[0].Year, cells[0].Agent, surface, cells.Count, differences.Average(), differences.Average(Math.Abs),
                Math.Sqrt(differences.Average(value => value * value)), differences.Count(value => value < 0) / (double)cells.Count);
        }

        return [Against("recorded", cell => cell.RecordedTreesPerHa), Against("corrected", cell => cell.CorrectedTreesPerHa)];
    }
}
