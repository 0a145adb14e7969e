using AdsPipeline.Model.Agents;

namespace AdsPipeline.Model.Plans;

/// <summary>Where a project keeps its own tables of codes, so that a sample is read as its earlier surveys were.</summary>
/// <param name="Folder">What the settings' paths are relative to.</param>
internal sealed record ProjectCodes(CodeSettings Settings, string Folder)
{
    /// <summary>Null if the settings name no file.</summary>
    public static ProjectCodes? Of(CodeSettings? settings, string folder) =>
        settings is null || settings == new CodeSettings() ? null : new ProjectCodes(settings, folder);

    /// <summary>If the project has moved, the working folder is tried.</summary>
    public CodeBook Open()
    {
        CodeFile?[] files = [Settings.Agents, Settings.Hosts, Settings.DamageTypes, Settings.ForestTypes, Settings.Severity];
        string[] paths = [.. files.Select(file => file?.Path).OfType<string>()];
        string[] folders = [Folder, Environment.CurrentDirectory];
        var found = Array.Find(folders, folder => paths.All(path => File.Exists(Path.Combine(folder, path))));
        return found is null
            ? throw new InputException(
                $"The plan's project has its own tables of codes ({string.Join(", ", paths)}), which are no longer in {Folder}. "
                + "Restore them, or run this command in the folder that holds them.")
            : new CodeBook(Settings, found);
    }
}
