using System.Runtime.InteropServices;

namespace AdsPipeline.Geo.Gdal;

/// <summary>The first GDAL on this machine that loads and is new enough.</summary>
internal sealed unsafe record GdalLibrary(nint Handle, GdalInstallation Installation)
{
    private const int OldestVersion = 3_060_000;

    public static GdalLibrary Load(GdalSearch search)
    {
        var refusals = new List<string>();
        foreach (var candidate in search.Candidates())
        {
            if (!NativeLibrary.TryLoad(candidate.Library, out var handle))
            {
                // Most bare names are releases that this machine does not have.
                if (Path.IsPathRooted(candidate.Library) || search.Chosen is not null)
                {
                    refusals.Add(WhyNotLoaded(candidate.Library));
                }
            }
            else if (int.TryParse(VersionInfo(handle, "VERSION_NUM\0"u8), out var number) && number >= OldestVersion)
            {
                return new(handle, candidate);
            }
            else
            {
                var release = VersionInfo(handle, "RELEASE_NAME\0"u8);
                refusals.Add($"{candidate.Library} is {(release is null ? "not GDAL" : $"GDAL {release}, which is too old")}. ");
            }
        }

        var opening = search.Chosen is { } chosen
            ? $"{GdalSearch.Override} names {chosen}, where there is no usable GDAL."
            : "GDAL was not found.";
        throw new InputException($"{opening} {string.Concat(refusals.Distinct())}{search.InstallAdvice}");
    }

    /// <summary>
    /// Points GDAL at the data that came with it. On Windows PROJ_LIB often names another program's proj.db, which this one cannot read.
    /// </summary>
    public void UseItsOwnData()
    {
        if (Installation.GdalData is { } data)
        {
            Native.CPLSetConfigOption("GDAL_DATA", data);
        }

        if (Installation.ProjData is { } proj)
        {
            var paths = stackalloc nint[] { Marshal.StringToCoTaskMemUTF8(proj), 0 };
            ((delegate* unmanaged<nint*, void>)NativeLibrary.GetExport(Handle, "OSRSetPROJSearchPaths"))(paths);
            Marshal.FreeCoTaskMem(paths[0]);
        }
    }

    /// <summary>The system's own reason, and the remedy for the one that conda's builds meet on older Linux.</summary>
    private static string WhyNotLoaded(string library)
    {
        var file = File.Exists(library) ? File.ResolveLinkTarget(library, returnFinalTarget: true)?.FullName ?? library : library;
        try
        {
            NativeLibrary.Load(file);
            return "";
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            // .NET has loaded the system's C++ library by now, and a process cannot take a second one.
            var own = Path.Combine(Path.GetDirectoryName(file) ?? "", "libstdc++.so.6");
            return error.Message.Contains("libstdc++", StringComparison.Ordinal) && File.Exists(own)
                ? $"{file} needs its own C++ library: start adspipe with LD_PRELOAD={own}. "
                : $"{file} cannot be loaded ({error.Message.Trim().Split('\n')[^1].TrimEnd('.')}). ";
        }
    }

    private static string? VersionInfo(nint handle, ReadOnlySpan<byte> request)
    {
        if (!NativeLibrary.TryGetExport(handle, "GDALVersionInfo", out var function))
        {
            return null;
        }

        fixed (byte* text = request)
        {
            return Marshal.PtrToStringUTF8(((delegate* unmanaged<byte*, nint>)function)(text));
        }
    }
}
