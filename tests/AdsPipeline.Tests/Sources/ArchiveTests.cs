using System.Diagnostics;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Tests.Downloads;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Support.TestFiles;

namespace AdsPipeline.Tests.Sources;

/// <summary>The archives are made by the usual programs, not by the libraries that read them.</summary>
public sealed class ArchiveTests : IDisposable
{
    private static readonly (string Name, byte[] Content)[] Shapefile = Hectare("Damage.shp", 2020);

    private readonly TestProject project = new(TestProject.Basics.Replace("damage_*.gpkg", "s.*"));

    public ArchiveTests()
    {
        Directory.CreateDirectory(project["in"]);
        Array.ForEach(Shapefile, file => File.WriteAllBytes(project[$"in/{file.Name}"], file.Content));
    }

    public static TheoryData<string, string> Kinds => new()
    {
        { "s.tar", "tar -b1 -cf s.tar ./in" },
        { "s.tar.gz", "tar czf s.tar.gz in" },
        { "s.TGZ", "tar --format=pax -czf s.TGZ in" },
        { "s.tar.bz2", "tar cjf s.tar.bz2 in" },
        { "s.tar.xz", "tar cJf s.tar.xz in" },
        { "s.7z", "7z a s.7z in" },
        { "s.7z", "7z a -m0=bzip2 -ms=off s.7z in" },
        { "s.zip", "7z a -mm=bzip2 s.zip in" },
        { "s.zip", "7z a -mm=lzma s.zip in" },
        // Several streams in a row, as parallel compressors write.
        { "s.tar.gz", "tar cf t in; (head -c 900 t | gzip; tail -c +901 t | gzip) > s.tar.gz" },
        { "s.tar.bz2", "tar cf t in; (head -c 900 t | bzip2; tail -c +901 t | bzip2) > s.tar.bz2" },
        // Misnamed, and nested.
        { "s.tar.gz", "tar cf s.tar.gz in" },
        { "s.zip", "7z a -t7z s.zip in" },
        { "s.zip.gz", "7z a s.zip in; gzip s.zip" },
    };

    public void Dispose() => project.Dispose();

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Unpack_EveryKindWholeCutOrDamaged_GivesTheSameFilesOrIsRefused(string name, string command)
    {
        Shell($"touch in/empty.txt in/Thumbs.db; {command}");
        AssertIsTheShapefile(name);

        var whole = File.ReadAllBytes(project[name]);
        var isPlainTar = whole.AsSpan(257).StartsWith("ustar"u8);
        var directory = whole.AsSpan().IndexOf("PK\u0001\u0002"u8);
        var random = new Random(12);
        for (var trial = 0; trial < 16; trial++)
        {
            // Nothing checks a plain tar's content, or the names that end a zip, so only cuts can be found there.
            var place = random.Next(whole.Length);
            var isUnchecked = isPlainTar || (directory > 0 && place >= directory);
            byte[] damaged = trial % 2 == 0 || isUnchecked ? whole[..place] : [.. whole[..place], (byte)~whole[place], .. whole[(place + 1)..]];
            File.WriteAllBytes(project[name], damaged);
            if (Record.Exception(() => AssertIsTheShapefile(name)) is { } error)
            {
                Assert.True(error is InputException && error.Message.StartsWith(project[name], StringComparison.Ordinal), $"{trial}: {error}");
            }
        }
    }

    [Fact]
    public void Run_DownloadedTarball_GivesItsHectare()
    {
        Shell("tar czf s.tar.gz in");
        using var server = new LoopbackServer { Files = { ["/s.tar.gz"] = File.ReadAllBytes(project["s.tar.gz"]) } };
        project.Run("--stages", "ingest", "--set", $"damage=[{{ url: '{server.Url("/s.tar.gz")}' }}]").Succeeded();
        Assert.Equal(1, project.Out.Scalar<double>("SELECT sum(area_ha) FROM damage_observation"), 6);
    }

    [Fact]
    public void Unpack_CompressedFileOrKmz_IsItsOneDataFile()
    {
        Shell("echo year,x,y | bzip2 > Points.csv.bz2");
        using var table = Open("Points.csv.bz2");
        Assert.Equal("year,x,y\n", File.ReadAllText(Assert.Single(table.Tables).Path));

        project.Zip("s.kmz", Text("doc.kml", "<kml/>"), Text("files/icon.png", ""));
        using var kmz = Open("s.kmz");
        Assert.EndsWith("s.kmz/doc.kml", Assert.Single(kmz.Vectors).Name);
        Assert.Empty(kmz.Rasters);
    }

    [Theory]
    [InlineData("s.tar.gz", "truncate -s 65M in/a.dbf; tar czf s.tar.gz in", "would expand")]
    [InlineData("s.7z", "truncate -s 65M in/a.dbf; 7z a -mx1 s.7z in", "would expand to 68 MB")]
    [InlineData("s.csv.bz2", "head -c 1M /dev/zero | bzip2 > b; for i in $(seq 65); do cat b; done > s.csv.bz2", "would expand")]
    [InlineData("s.gz.gz.gz", "echo | gzip | gzip | gzip > s.gz.gz.gz", "archives inside one another")]
    [InlineData("s.tar", "tar -P --transform 's,^in,../escaped,' -cf s.tar in", "points outside")]
    [InlineData("s.tar", "ln -s ../pipeline.yaml in/a.csv; tar cf s.tar in", "'in/a.csv' is a link")]
    [InlineData("s.7z", "7z a -pword s.7z in", "needs a password")]
    [InlineData("s.7z", "7z a -pword -mhe s.7z in", "needs a password")]
    [InlineData("s.7z", "echo '<html>' > s.7z", "not a whole 7z archive")]
    public void Unpack_PastALimitOrUnsafe_IsRefused(string name, string command, string expected)
    {
        Shell(command);
        Assert.Contains(expected, Assert.Throws<InputException>(() => Open(name)).Message);
    }

    [Fact]
    public void Expand_Litter_IsNeitherASourceNorAChange()
    {
        var clean = SourceFile.Checksum(project["in"]);
        Shell("cd in; mkdir __MACOSX; touch Thumbs.db THUMBS.DB desktop.ini .DS_Store '.~lock.a.csv#' Damage.shp.PC.1.sr.lock __MACOSX/a.shp");
        Shell("touch in/b.gpkg-wal in/b.gpkg-shm");
        Assert.Equal([project["in/Damage.shp"]], LocalPaths.Expand("in/**/*", project[""]));
        Assert.Equal(clean, SourceFile.Checksum(project["in"]));
    }

    [Fact]
    public void Run_GeoPackageEditedWhileAnotherProgramHoldsIt_SeesTheEdit()
    {
        project.Survey("s.gpkg", [new(TestProject.Box(0, 0, 100, 100), Year: 2020), new(TestProject.Box(0, 200, 300, 100), Year: 2020)]);
        var start = new ProcessStartInfo("sqlite3", [project["s.gpkg"]]) { RedirectStandardInput = true, RedirectStandardOutput = true };
        using var editor = Process.Start(start);
        double HectaresAfter(string sql)
        {
            editor.StandardInput.WriteLine(sql);
            editor.StandardInput.WriteLine(".shell echo done");
            while (editor.StandardOutput.ReadLine() is not ("done" or null))
            {
            }

            project.Run("--stages", "ingest").Succeeded();
            return Math.Round(project.Out.Scalar<double>("SELECT sum(area_ha) FROM damage_observation"), 6);
        }

        Assert.Equal(4, HectaresAfter("PRAGMA journal_mode = WAL; SELECT count(*) FROM s;"));
        var file = File.ReadAllBytes(project["s.gpkg"]);
        Assert.Equal(1, HectaresAfter("DELETE FROM s WHERE rowid = 2;"));
        Assert.Equal(file, File.ReadAllBytes(project["s.gpkg"]));
        editor.StandardInput.Close();
        editor.WaitForExit();
    }

    private UnpackedSource Open(string name) => new(SourceFile.Named(project[name]), project["scratch"]);

    private void Shell(string command) =>
        Adspipe.RunProcess(new ProcessStartInfo("sh", ["-ec", command]) { WorkingDirectory = project[""] }).Succeeded();

    private void AssertIsTheShapefile(string name)
    {
        using var source = Open(name);
        var unpacked = source.Vectors.Concat(source.Others).ToList();
        Assert.EndsWith("in/Damage.shp", Assert.Single(source.Vectors).Name);
        Assert.Equal(Shapefile.Length + 1, unpacked.Count);
        Assert.All(Shapefile, file => Assert.Equal(
            file.Content, File.ReadAllBytes(unpacked.Single(part => part.Name.EndsWith(file.Name, StringComparison.Ordinal)).Path)));
    }
}
