using AdsPipeline.Geo.Gdal;

namespace AdsPipeline.Model.Project;

internal static class CrsSettings
{
    /// <summary>What is wrong with a `crs` setting, or null.</summary>
    /// <param name="forMeasuring">Whether areas are to be measured in it.</param>
    public static string? Problem(string? setting, bool forMeasuring)
    {
        if (setting is null)
        {
            return null;
        }

        // A missing GDAL is no mistake in the file.
        GdalRuntime.Start();
        try
        {
            var crs = Crs.Parse(setting);
            return forMeasuring && !(crs.IsProjected && Math.Abs(crs.MetresPerUnit - 1) < 1e-9)
                ? $"{crs} is not a projection in metres. Choose one, such as the UTM zone, or leave `crs` out to have one fitted."
                : null;
        }
        catch (InputException error)
        {
            return error.Message;
        }
    }
}
