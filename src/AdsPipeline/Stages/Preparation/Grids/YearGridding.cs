using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Areas;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.Preparation.Grids;

/// <summary>Measures one year in every cell, and writes its rows and rasters.</summary>
/// <param name="project">The system that the shapes are in.</param>
internal sealed class YearGridding(UnitContext unit, int year, RasterGrid grid, Crs project)
{
    private const double NotableHa = 0.01;

    /// <param name="flown">Null if it is unknown.</param>
    public void Write(DamageShapes damage, List<Polygon>? flown, bool withRasters)
    {
        var surveyed = flown is null ? null : Surveyed(ShapeSet.Of(flown));
        surveyed?.Write(unit.File(YearCells.SurveyedFile));

        var inCells = grid.ToCells(project, damage.Shapes);
        var shares = unit.InParallel(damage.Agents, agent => CellShares.Of(inCells, agent.Patches, grid.Columns, grid.Rows));
        Parallel.For(0, shares.Length, unit.Parallel, index =>
        {
            var agent = damage.Agents[index].Agent;
            shares[index].Write(unit.File(YearCells.DamageFile(agent)));
            if (withRasters)
            {
                new GridFiles(unit, grid, agent).WriteYear(new YearLayers(year, shares[index], surveyed, shares[0]));
            }
        });

        var rows = damage.Agents.SelectMany((agent, index) => Rows(agent.Agent, shares[index]));
        unit.Write(new CountedRows<CellDamage>(checked((int)shares.Sum(cells => cells.Count)), rows));
        WarnOfDamageOffTheGrid(damage, inCells, shares[0]);
    }

    private CellShares Surveyed(ShapeSet flown) =>
        CellShares.Of(grid.ToCells(project, flown), flown.AsPatches(), grid.Columns, grid.Rows);

    private IEnumerable<CellDamage> Rows(string agent, CellShares shares) =>
        CellRows.Of(year, agent, shares, grid, project, unit.Cancellation);

    private void WarnOfDamageOffTheGrid(DamageShapes damage, ShapeSet inCells, CellShares shares)
    {
        bool IsOnGrid(BoundingBox box) =>
            !box.IsEmpty && box.West >= 0 && box.South >= 0 && box.East <= grid.Columns && box.North <= grid.Rows;

        var all = damage.Agents[0];
        if (Array.TrueForAll(all.Patches, patch => !inCells.HasArea(patch.Shape) || IsOnGrid(inCells.Boxes[patch.Shape])))
        {
            return;
        }

        var footprint = new PatchOverlay(damage.Shapes).Total(all.Patches).InHectares().Footprint;
        var off = footprint - Rows(all.Agent, shares).Sum(cell => cell.DamagedShare * cell.CellHa);
        if (off > NotableHa)
        {
            unit.Warn($"{year}: {off:N2} of {footprint:N2} ha of damage lie off the grid, so its cells add up to less than the footprint.");
        }
    }
}
