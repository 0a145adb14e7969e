using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;

namespace AdsPipeline.Stages.Preparation.Grids;

[Table("cell_damage", "The damaged cells of the grid, with the values of rasters/damage.")]
internal sealed record CellDamage(
    int Year,
    string Agent,
    [Column("The easting of the cell's centre, in the grid's system: the project's, or that of grid.like.")] double X,
    [Column("The northing of its centre.")] double Y,
    [Column("Its centre in WGS 84.", "degrees")] double Longitude,
    [Column("Its centre in WGS 84.", "degrees")] double Latitude,
    [Column("The share of the whole cell under the footprint, 0 to 1.")] double DamagedShare,
    [Column("That share weighted by the percent affected, 0 to 1. Unrated ground adds nothing.")] double AffectedShare,
    [Column("The cell's area in the project's system. Times a share, it gives hectares.")] double CellHa);

internal static class CellRows
{
    private const int CellsAtOnce = 4096;

    /// <param name="project">The system in which areas are measured.</param>
    public static IEnumerable<CellDamage> Of(
        int year, string agent, CellShares shares, RasterGrid grid, Crs project, CancellationToken cancellation)
    {
        foreach (var cells in shares.Cells().Chunk(CellsAtOnce))
        {
            cancellation.ThrowIfCancellationRequested();
            var longitudes = Array.ConvertAll(cells, cell => grid.CentreX(cell.Column));
            var latitudes = Array.ConvertAll(cells, cell => grid.CentreY(cell.Row));
            Reprojection.Between(grid.Crs, Crs.Wgs84).Apply(longitudes, latitudes);
            var areas = grid.CellAreas(project, Array.ConvertAll(cells, cell => (cell.Column, cell.Row)));
            for (var i = 0; i < cells.Length; i++)
            {
                var (column, row, share, affected) = cells[i];
                yield return new CellDamage(
                    year, agent, grid.CentreX(column), grid.CentreY(row), Math.IEEERemainder(longitudes[i], 360), latitudes[i],
                    share, affected, areas[i] / Units.SquareMetresPerHectare);
            }
        }
    }
}
