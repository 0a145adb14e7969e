using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Frame;

namespace AdsPipeline.Stages.Patterns.Autocorrelation;

/// <summary>The grid on which local statistics look in two dimensions. A cell's id is its place in the grid plus 1.</summary>
internal static class CoarseGrid
{
    public const string UnitName = "grid", CellsValue = "cells";

    private const int DefaultCells = 4000, MaxCells = 250_000;

    public static Grid Choose(PipelineConfig config, StudyFrame frame)
    {
        if (config.Get<PatternSettings>().CellM is not { } side)
        {
            int[] steps = [1, 2, 5];
            return Enumerable.Range(3, 6).SelectMany(power => steps.Select(step => frame.GridOf(step * Math.Pow(10, power))))
                .First(grid => grid.CellCount <= DefaultCells);
        }

        return frame.GridOf(side) is { CellCount: <= MaxCells } chosen
            ? chosen
            : throw config.Error("patterns.cell_m", $"gives more than {MaxCells:N0} cells. Raise it; hot spots are for fine grids.");
    }

    /// <summary>Lists the cells that could be damaged. Counting others as undamaged would make all forest one hot spot.</summary>
    public static void Write(UnitContext unit, Grid grid, StudyFrame frame, ForestMask? forest)
    {
        var shares = forest?.Share(grid, unit.Parallel)
            ?? (frame.StudyArea is { } area ? new CellCoverage(grid).OfAll(Dissolve.Parts(area)) : null);
        var cells = Enumerable.Range(0, grid.All.Count).Where(cell => shares is null || shares[cell] > 0).ToList();
        unit.Set(CellsValue, cells);
        unit.Write(
            from cell in cells
            let box = grid.Part(new(cell % grid.Columns, cell / grid.Columns, 1, 1)).Extent
            select new PatternCell(cell + 1, box.Centre.X, box.Centre.Y, grid.CellSize, Wkb.Write(Wkb.Factory.ToGeometry(box))));
    }

    /// <summary>The exact area of the patches' union in each cell, in hectares.</summary>
    /// <param name="inCells">The shapes in the grid's columns and rows.</param>
    public static double[] Footprint(Grid grid, ShapeSet inCells, IEnumerable<Patch> patches)
    {
        var hectares = new double[grid.All.Count];
        foreach (var (column, row, share, _) in CellShares.Of(inCells, patches, grid.Columns, grid.Rows).Cells())
        {
            hectares[grid.All.IndexOf(column, row)] = share * grid.CellHectares;
        }

        return hectares;
    }
}
