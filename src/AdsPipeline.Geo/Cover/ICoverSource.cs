using AdsPipeline.Geo.Grids;

namespace AdsPipeline.Geo.Cover;

/// <summary>Says which cells of a block are forest. An instance belongs to one thread.</summary>
internal interface ICoverSource : IDisposable
{
    /// <summary>Sets each cell, row by row from the north, to 1 for forest or 0.</summary>
    void Fill(Grid block, Span<byte> mask);
}
