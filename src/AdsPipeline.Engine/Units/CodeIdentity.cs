using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.Loader;

namespace AdsPipeline.Engine.Units;

/// <summary>
/// A hash of an assembly and of all that it references. It is part of every key, so other code never reuses a result. Thread-safe.
/// </summary>
internal static class CodeIdentity
{
    /// <summary>Written by Directory.Build.targets.</summary>
    private const string SourceHashResource = "AdsPipeline.SourceHash";

    /// <summary>These count by the version referenced. They are patched monthly, and not on all of a cluster's nodes at once.</summary>
    private static readonly string[] Platform =
        ["System.", "Microsoft.Extensions.", "Microsoft.AspNetCore.", "Microsoft.Win32.", "Microsoft.CSharp.", "netstandard.", "mscorlib."];

    private static readonly ConcurrentDictionary<Assembly, Lazy<string>> Known = new();

    public static string Of(Assembly assembly) => Known.GetOrAdd(assembly, root => new(() => ContentHash.OfParts(Parts(root)))).Value;

    /// <summary>One line for the runtime, and one for each assembly that <paramref name="root"/> can reach.</summary>
    public static SortedSet<string> Parts(Assembly root)
    {
        var parts = new SortedSet<string>(StringComparer.Ordinal) { $".NET {Environment.Version.Major}" };
        var seen = new HashSet<string>();
        var waiting = new Queue<Assembly>([root]);
        while (waiting.TryDequeue(out var assembly))
        {
            parts.Add($"{assembly.GetName().Name} {OwnHash(assembly)}");
            foreach (var reference in assembly.GetReferencedAssemblies().Where(name => seen.Add($"{name.Name} {name.Version}")))
            {
                if (!IsPlatform(reference) && TryLoad(reference, assembly) is { } loaded)
                {
                    waiting.Enqueue(loaded);
                }
                else
                {
                    parts.Add($"{reference.Name} {reference.Version}");
                }
            }
        }

        return parts;
    }

    /// <summary>The compiler gives a module a new identifier whenever its code changes, and precompiling keeps it.</summary>
    private static string OwnHash(Assembly assembly)
    {
        if (assembly.IsDynamic || assembly.GetManifestResourceStream(SourceHashResource) is not { } resource)
        {
            return $"{assembly.ManifestModule.ModuleVersionId:N}";
        }

        using var reader = new StreamReader(resource);
        return reader.ReadToEnd().Trim();
    }

    private static bool IsPlatform(AssemblyName reference) =>
        Platform.Any(prefix => $"{reference.Name}.".StartsWith(prefix, StringComparison.Ordinal));

    /// <summary>Null for an optional library that is not installed.</summary>
    private static Assembly? TryLoad(AssemblyName reference, Assembly user)
    {
        try
        {
            return (AssemblyLoadContext.GetLoadContext(user) ?? AssemblyLoadContext.Default).LoadFromAssemblyName(reference);
        }
        catch (Exception error) when (error is IOException or BadImageFormatException)
        {
            return null;
        }
    }
}
