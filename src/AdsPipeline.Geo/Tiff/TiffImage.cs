namespace AdsPipeline.Geo.Tiff;

/// <summary>A tiled image's directory: what its cells are, and where each tile is stored.</summary>
/// <param name="tags">Any among them of the image's size or its tiles' places are replaced.</param>
internal sealed class TiffImage(IEnumerable<TiffTag> tags, int columns, int rows, int tiles)
{
    public long[] Offsets { get; } = new long[tiles];

    public uint[] Sizes { get; } = new uint[tiles];

    public void WriteDirectory(BinaryWriter file, TiffFormat format, bool isLast)
    {
        TiffTag[] layout =
        [
            TiffTag.Of(TiffTag.Width, (uint)columns),
            TiffTag.Of(TiffTag.Height, (uint)rows),
            format.IsBig
                ? TiffTag.OfLarge(TiffTag.TileOffsets, Offsets)
                : TiffTag.Of(TiffTag.TileOffsets, Array.ConvertAll(Offsets, offset => checked((uint)offset))),
            TiffTag.Of(TiffTag.TileSizes, Sizes),
        ];
        format.WriteDirectory(file, [.. layout.UnionBy(tags, tag => tag.Id).OrderBy(tag => tag.Id)], isLast);
    }
}
