using System.Runtime.InteropServices;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Geo;

/// <summary>The installations are synthetic: empty files in the layouts that their installers use.</summary>
public sealed class GdalSearchTests : IDisposable
{
    private readonly TempFolder root = new();
    private readonly Dictionary<string, string> variables = [];

    public GdalSearchTests()
    {
        variables["ProgramFiles"] = root["Program Files"];
        variables["USERPROFILE"] = root["me"];
        variables["HOME"] = root["me"];
    }

    [Theory]
    [InlineData("WINDOWS", "OSGeo4W/bin/gdal309.dll", "OSGeo4W/share/proj")]
    [InlineData("WINDOWS", "Program Files/QGIS 3.40.2/bin/gdal310.dll", "Program Files/QGIS 3.40.2/share/proj")]
    [InlineData("WINDOWS", "me/miniforge3/Library/bin/gdal.dll", "me/miniforge3/Library/share/proj")]
    [InlineData("OSX", "opt/homebrew/lib/libgdal.36.dylib", "opt/homebrew/share/proj")]
    [InlineData("OSX", "Applications/QGIS.app/Contents/MacOS/lib/libgdal.34.dylib", "Applications/QGIS.app/Contents/Resources/proj")]
    [InlineData("LINUX", "me/miniconda3/lib/libgdal.so.36", "me/miniconda3/share/proj")]
    public void Candidates_UsualInstallation_IsFoundWithItsOwnProjData(string system, string library, string proj)
    {
        Touch(library, $"{proj}/proj.db", $"{Path.GetDirectoryName(library)}/gdalinfo.exe");
        Assert.Equal([new GdalInstallation(root[library], root[proj])], OnDisk(system));
    }

    [Fact]
    public void Candidates_SeveralInstallations_PutsTheActiveCondaFirstAndThenTheNewestQgis()
    {
        string[] expected =
            ["env/Library/bin/gdal.dll", "Program Files/QGIS 3.40/bin/gdal310.dll", "Program Files/QGIS 3.8/bin/gdal300.dll"];
        Touch(expected);
        variables["CONDA_PREFIX"] = root["env"];
        Assert.Equal(expected.Select(path => root[path]), OnDisk("WINDOWS").Select(found => found.Library));
    }

    [Fact]
    public void Candidates_OverrideNamesAFolder_LooksNowhereElse()
    {
        Touch("OSGeo4W/bin/gdal309.dll", "D/gis/bin/gdal308.dll");
        variables[GdalSearch.Override] = $"\"{root["D/gis"]}\"";
        Assert.Equal(root["D/gis/bin/gdal308.dll"], Assert.Single(Search("WINDOWS").Candidates()).Library);
    }

    [Fact]
    public void Load_OnlyABrokenLibrary_NamesItWithThatSystemsRemedy()
    {
        Touch("OSGeo4W/bin/gdal309.dll");
        var message = Assert.Throws<InputException>(() => GdalLibrary.Load(Search("WINDOWS"))).Message;
        Assert.Contains("gdal309.dll cannot be loaded", message);
        Assert.Contains("install QGIS or OSGeo4W", message);
    }

    public void Dispose() => root.Dispose();

    private GdalSearch Search(string system) => new(OSPlatform.Create(system), variables.GetValueOrDefault, root.Root);

    private List<GdalInstallation> OnDisk(string system) =>
        [.. Search(system).Candidates().Where(found => Path.IsPathRooted(found.Library))];

    private void Touch(params string[] files)
    {
        foreach (var file in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(root[file]));
            File.WriteAllText(root[file], "");
        }
    }
}
