namespace AdsPipeline.Engine.Slurm;

/// <summary>Gets what a task needs past sbatch's --export, which many sites set to NONE.</summary>
internal static class TaskEnvironment
{
    /// <summary>The --set values that hold an address. They may hold credentials, so they never go into a file.</summary>
    public const string OverridesVariable = "ADS_TASK_OVERRIDES";

    private const string Export = "--export";

    /// <summary>Where the runtime and the native libraries are, as `module load` sets them.</summary>
    private static readonly string[] LocationVariables =
        ["DOTNET_ROOT", "LD_LIBRARY_PATH", "ADS_GDAL_LIBRARY", "GDAL_DATA", "PROJ_DATA", "PROJ_LIB"];

    public static bool IsSecret(string assignment) => assignment.Contains("://", StringComparison.Ordinal);

    public static string Quoted(string text) => $"'{text.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    /// <summary>Shell lines that give a task this process's locations, wherever the node has none of its own.</summary>
    public static string Defaults() => string.Concat(
        from name in LocationVariables
        let value = Environment.GetEnvironmentVariable(name)
        where !string.IsNullOrEmpty(value)
        select $"[ -n \"${name}\" ] || export {name}={Quoted(value)}\n");

    /// <summary>
    /// An --export that adds <see cref="OverridesVariable"/> to what the user exports, or null if all is exported.
    /// A list of names drops every other variable, as NONE does.
    /// </summary>
    /// <param name="fromEnvironment">SBATCH_EXPORT, which an option overrides.</param>
    public static string? ExportWithOverrides(IReadOnlyList<string> options, string? fromEnvironment)
    {
        var exported = fromEnvironment;
        foreach (var (index, option) in options.Index())
        {
            if (option.StartsWith(Export + "=", StringComparison.Ordinal))
            {
                exported = option[(Export.Length + 1)..];
            }
            else if (option == Export)
            {
                exported = options.ElementAtOrDefault(index + 1);
            }
        }

        return exported?.ToUpperInvariant().Split(',') switch
        {
            null or [""] or ["ALL", ..] => null,
            ["NONE" or "NIL"] => $"{Export}={OverridesVariable}",
            _ => $"{Export}={exported},{OverridesVariable}",
        };
    }
}
