using AdsPipeline.Geo.Grids;

namespace AdsPipeline.Geo.Crowns;

/// <summary>A window of an image, as an image of its own.</summary>
internal sealed class ImagePart(IRgbImage whole, CellWindow part) : IRgbImage
{
    public int Columns => part.Columns;

    public int Rows => part.Rows;

    public void Read(CellWindow window, Span<ushort> red, Span<ushort> green, Span<ushort> blue) =>
        whole.Read(window with { Column = part.Column + window.Column, Row = part.Row + window.Row }, red, green, blue);
}
