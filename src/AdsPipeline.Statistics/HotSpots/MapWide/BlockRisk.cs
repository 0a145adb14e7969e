using System.Numerics.Tensors;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.HotSpots.MapWide;

/// <summary>
/// The chance that a patch falls in each block. Thread-safe; share one among the tests that have
/// the same risk and kernel.
/// </summary>
internal sealed class BlockRisk
{
    public BlockRisk(RiskGrid risk, Kernel kernel)
        : this(risk, kernel, RiskBand.All)
    {
    }

    private BlockRisk(RiskGrid risk, Kernel kernel, RiskBand band)
    {
        Grid = risk;
        Kernel = kernel;
        Lattice = new(risk.Tiling, kernel);
        (Chance, CellsAtRisk) = Lattice.Gather(risk.Runs, band);
        TensorPrimitives.Divide<float>(Chance, (float)Chance.Sum(value => (double)value), Chance);
        Nearby = Lattice.Smooth(Chance);
        AtRisk = [.. Enumerable.Range(0, Chance.Length).Where(block => CellsAtRisk[block] > 0)];
        Sampler = new(AtRisk, Array.ConvertAll(AtRisk, block => (double)Chance[block]));
    }

    public RiskGrid Grid { get; }

    /// <summary>On the grid's cells.</summary>
    public Kernel Kernel { get; }

    public BlockLattice Lattice { get; }

    /// <summary>Sums to one.</summary>
    public float[] Chance { get; }

    /// <summary><see cref="Chance"/>, smoothed by the kernel.</summary>
    public float[] Nearby { get; }

    public ushort[] CellsAtRisk { get; }

    /// <summary>The blocks that have a cell at risk, ascending.</summary>
    public int[] AtRisk { get; }

    public AliasTable Sampler { get; }

    /// <summary>The cells at risk, grouped by <see cref="Nearby"/> in steps of about a tenth.</summary>
    public IReadOnlyList<(double Nearby, int Cells)> Levels => field ??=
    [
        .. AtRisk
            .AggregateBy(
                block => BitConverter.SingleToInt32Bits(Nearby[block]) >> 20,
                (Sum: 0.0, Cells: 0),
                (level, block) =>
                    (level.Sum + (Nearby[block] * CellsAtRisk[block]), level.Cells + CellsAtRisk[block]))
            .Select(level => (level.Value.Sum / level.Value.Cells, level.Value.Cells)),
    ];

    public BlockRisk Within(RiskBand band) => new(Grid, Kernel, band);
}
