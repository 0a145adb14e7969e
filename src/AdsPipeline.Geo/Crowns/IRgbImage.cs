using AdsPipeline.Geo.Grids;

namespace AdsPipeline.Geo.Crowns;

/// <summary>Pixels, read a window at a time by one thread at a time.</summary>
internal interface IRgbImage
{
    int Columns { get; }

    int Rows { get; }

    /// <summary>Fills the bands row by row. A pixel without data is 0 in all three.</summary>
    void Read(CellWindow window, Span<ushort> red, Span<ushort> green, Span<ushort> blue);
}
