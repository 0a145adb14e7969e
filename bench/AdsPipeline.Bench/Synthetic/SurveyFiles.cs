using System.IO.Compression;
using AdsPipeline.Geo.Gdal;

namespace AdsPipeline.Bench.Synthetic;

internal static class SurveyFiles
{
    /// <summary>Writes a data set in the format of <paramref name="inner"/>'s extension, and zips it.</summary>
    public static void Zipped(string zip, string inner, Action<VectorWriter> write)
    {
        var folder = Directory.CreateDirectory(zip + ".parts").FullName;
        Plain(Path.Combine(folder, inner), write);
        File.Delete(zip);
        ZipFile.CreateFromDirectory(folder, zip);
        Directory.Delete(folder, recursive: true);
    }

    public static void Plain(string path, Action<VectorWriter> write)
    {
        File.Delete(path);
        using var writer = new VectorWriter(path);
        write(writer);
        writer.Complete();
    }
}
