using System.Globalization;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Geo.Gdal;

namespace AdsPipeline.Model.Rasters;

/// <summary>Picks the band that a source's `band` names, and otherwise the first, saying so if there are others.</summary>
internal static class BandChoice
{
    private const int BandsShown = 12;

    public static BandFacts Of(RasterReader raster, SourceFile file, Action<string> warn)
    {
        var bands = Enumerable.Range(1, raster.Bands).Select(raster.Describe).ToList();
        var list = string.Join(", ", bands.Take(BandsShown)) + (bands.Count > BandsShown ? $" and so on to {bands.Count}" : "");
        if ((file.Settings as IBandSetting)?.Band?.Trim() is not { } wanted)
        {
            var first = raster.Describe(1);
            if (bands.Count(band => !band.IsAlpha) > 1)
            {
                warn($"{raster.Name} has {bands.Count} bands, and band {first} was read. "
                    + $"Choose one with `band` in {file.Key}: {list}.");
            }

            return first;
        }

        // A number within the count is a position. A larger one, such as a year, can only be a name.
        var isPosition = int.TryParse(wanted, CultureInfo.InvariantCulture, out var number) && number >= 1 && number <= bands.Count;
        var named = isPosition
            ? [bands[number - 1]]
            : bands.FindAll(band => wanted.Equals(band.Name, StringComparison.OrdinalIgnoreCase));
        return named is [var only]
            ? only
            : throw new InputException(
                $"{raster.Name}: has {(named.Count == 0 ? "no band" : "several bands named")} '{wanted}', "
                + $"which {file.Key}.band asks for. Its bands: {list}.");
    }
}
