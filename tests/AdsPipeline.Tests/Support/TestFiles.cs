using System.Diagnostics;
using System.IO.Compression;
using System.Text;
using AdsPipeline.Geo.Gdal;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Tests.Support;

/// <summary>Synthetic survey files in the forms that publishers give them.</summary>
internal static class TestFiles
{
    /// <summary>Any vector format, by the path's extension. Field types follow the first row's values.</summary>
    public static void Vector(string path, Crs crs, string[] fields, params (Geometry Shape, object[] Values)[] rows)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path));
        using var writer = new VectorWriter(path);
        VectorField[] typed = [.. fields.Select((name, i) => new VectorField(name, rows[0].Values[i].GetType()))];
        var type = rows[0].Shape is Point ? OgcGeometryType.Point : OgcGeometryType.Polygon;
        writer.WriteLayer(Path.GetFileNameWithoutExtension(path), crs, type, typed, rows);
        writer.Complete();
    }

    /// <summary>The files of a shapefile or geodatabase, by name.</summary>
    public static (string Name, byte[] Content)[] Parts(string name, string[] fields, params (Geometry Shape, object[] Values)[] rows)
    {
        using var folder = new TempFolder();
        Vector(folder[name], TestProject.Crs, fields, rows);
        return [.. Directory.GetFiles(folder.Root, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
            .Select(file => (Path.GetRelativePath(folder.Root, file), File.ReadAllBytes(file)))];
    }

    /// <summary>A shapefile or geodatabase with one hectare of mountain pine beetle.</summary>
    public static (string Name, byte[] Content)[] Hectare(string name, int year) =>
        Parts(name, ["SURVEY_YEA", "DCA_CODE"], (TestProject.Box(0, 0, 100, 100), [year, 11006]));

    public static (string Name, byte[] Content) Text(string name, string text) => (name, Encoding.UTF8.GetBytes(text));

    public static IEnumerable<(string Name, byte[] Content)> Renamed(
        this IEnumerable<(string Name, byte[] Content)> files, Func<string, string> rename) =>
        files.Select(file => (rename(file.Name), file.Content));

    public static byte[] Zip(params IEnumerable<(string Name, byte[] Content)> files)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in files)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(content);
            }
        }

        return bytes.ToArray();
    }

    public static void Zip(this TestProject project, string name, params IEnumerable<(string Name, byte[] Content)> files) =>
        File.WriteAllBytes(project[name], Zip(files));

    /// <summary>Through ogr2ogr, for the curves, heights and measures that our own writer cannot make.</summary>
    public static void FromWkt(string path, params (int Year, string Wkt)[] rows)
    {
        using var folder = new TempFolder();
        File.WriteAllLines(folder["a.csv"], ["WKT,SURVEY_YEAR,DCA_CODE", .. rows.Select(row => $"\"{row.Wkt}\",{row.Year},11006")]);
        Adspipe.RunProcess(new ProcessStartInfo("ogr2ogr", [path, folder["a.csv"], "-a_srs", "EPSG:26913"])).Succeeded();
    }

    public static void CopyFolder(string from, string to)
    {
        foreach (var file in Directory.GetFiles(from, "*", SearchOption.AllDirectories))
        {
            var copy = Path.Combine(to, Path.GetRelativePath(from, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy);
        }
    }
}
