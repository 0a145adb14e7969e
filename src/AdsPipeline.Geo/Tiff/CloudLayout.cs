using System.Text;

namespace AdsPipeline.Geo.Tiff;

/// <summary>An image with its compressed tiles, row by row.</summary>
internal sealed record CompressedImage(int Columns, int Rows, byte[][] Tiles);

/// <summary>
/// Orders a TIFF file as GDAL's COG driver does: every directory first, then the tiles from the
/// smallest overview up, each between its size and a copy of its last bytes.
/// </summary>
internal static class CloudLayout
{
    private const uint ReducedResolution = 1;

    private const string Promises = "LAYOUT=IFDS_BEFORE_DATA\nBLOCK_ORDER=ROW_MAJOR\nBLOCK_LEADER=SIZE_AS_UINT4\n"
        + "BLOCK_TRAILER=LAST_4_BYTES_REPEATED\nKNOWN_INCOMPATIBLE_EDITION=NO\n ";

    /// <param name="levels">The full image, and then its overviews.</param>
    public static void Write(string path, IReadOnlyList<TiffTag> tags, IReadOnlyList<CompressedImage> levels, TiffFormat format)
    {
        var overviewTags = tags.Where(tag => tag.Id is < TiffTag.FirstGeoTiffTag or TiffTag.GdalNoData)
            .Append(TiffTag.Of(TiffTag.SubfileType, ReducedResolution));
        var images = levels
            .Select((level, index) => new TiffImage(index == 0 ? tags : overviewTags, level.Columns, level.Rows, level.Tiles.Length))
            .ToList();

        // The directories are written twice: to make room, and again once the tiles' places are known.
        using var stream = File.Create(path, 1 << 16);
        using var file = new BinaryWriter(stream);
        WriteIndex(file, format, images);
        foreach (var (level, image) in levels.Zip(images).Reverse())
        {
            foreach (var (index, tile) in level.Tiles.Index())
            {
                file.Write(tile.Length);
                image.Offsets[index] = stream.Position;
                image.Sizes[index] = (uint)tile.Length;
                file.Write(tile);
                file.Write(tile.AsSpan(^sizeof(int)));
            }
        }

        stream.Position = 0;
        WriteIndex(file, format, images);
    }

    private static void WriteIndex(BinaryWriter file, TiffFormat format, List<TiffImage> images)
    {
        var notice = Encoding.ASCII.GetBytes($"GDAL_STRUCTURAL_METADATA_SIZE={Promises.Length:D6} bytes\n{Promises}");
        format.WriteHeader(file, format.HeaderBytes + notice.Length + (notice.Length % 2));
        file.Write(notice);
        TiffFormat.Align(file);
        foreach (var image in images)
        {
            image.WriteDirectory(file, format, isLast: image == images[^1]);
        }
    }
}
