using System.Collections.Concurrent;
using AdsPipeline.Geo.Tiff;

namespace AdsPipeline.Geo.Gdal;

internal sealed record RasterBand(string Description, string Unit = "");

/// <summary>
/// All that a GeoTIFF says about its cells. GDAL puts it into tags, by writing a raster of one cell,
/// so other programs find just what they would in GDAL's own files. Thread-safe.
/// </summary>
/// <param name="BandsTogether">Whether a tile holds every band of its cells, rather than one.</param>
internal sealed record GeoTiffHeader(
    double[] GeoTransform, Crs? Crs, CellType Type, IReadOnlyList<RasterBand> Bands, double? NoData, int TileSize, bool BandsTogether)
{
    // GDAL keeps a coordinate system that GeoTIFF cannot express in a file beside the raster.
    private const string SidecarSuffix = ".aux.xml";

    // A run writes hundreds of rasters with a few headers, and each costs searches of PROJ's database.
    private static readonly ConcurrentDictionary<string, (TiffTag[] Tags, byte[]? Sidecar)> Known = new();

    /// <summary>Gives the tags, and writes any file that belongs beside the raster. It may overwrite the raster.</summary>
    public IReadOnlyList<TiffTag> Prepare(string path)
    {
        var key = $"{this} {string.Join(' ', GeoTransform)} {string.Join(' ', Bands)}";
        var (tags, sidecar) = Known.GetOrAdd(key, _ => AskGdal(Path.GetFullPath(path)));
        if (sidecar is not null)
        {
            File.WriteAllBytes(path + SidecarSuffix, sidecar);
        }

        return tags;
    }

    public override string ToString() => $"{Type} {NoData} {TileSize} {BandsTogether} {Crs?.Wkt}";

    private (TiffTag[] Tags, byte[]? Sidecar) AskGdal(string path)
    {
        void Check(bool succeeded)
        {
            if (!succeeded)
            {
                throw GdalRuntime.WriteError(path);
            }
        }

        GdalRuntime.Start();
        string?[] options =
        [
            "TILED=YES", $"BLOCKXSIZE={TileSize}", $"BLOCKYSIZE={TileSize}", "COMPRESS=DEFLATE", "SPARSE_OK=TRUE",
            "ENDIANNESS=LITTLE", "BIGTIFF=NO", BandsTogether ? "INTERLEAVE=PIXEL" : "INTERLEAVE=BAND", null,
        ];
        using (var dataset = Native.GDALCreate(Native.GDALGetDriverByName("GTiff"), path, 1, 1, Bands.Count, (int)Type, options))
        {
            Check(!dataset.IsInvalid);
            Check(Native.GDALSetGeoTransform(dataset, GeoTransform) == 0);
            Check(Crs is null || Native.GDALSetProjection(dataset, Crs.Wkt) == 0);
            foreach (var (index, band) in Bands.Index())
            {
                var handle = Native.GDALGetRasterBand(dataset, index + 1);
                Native.GDALSetDescription(handle, band.Description);
                Check(band.Unit == "" || Native.GDALSetRasterUnitType(handle, band.Unit) == 0);
                Check(NoData is not { } value || Native.GDALSetRasterNoDataValue(handle, value) == 0);
            }

            Native.CPLErrorReset();
        }

        Check(GdalRuntime.LastFailure() is null);
        var sidecar = path + SidecarSuffix;
        return (TiffTag.ReadAll(File.ReadAllBytes(path)), File.Exists(sidecar) ? File.ReadAllBytes(sidecar) : null);
    }
}
