using System.Runtime.InteropServices;
using System.Text;

namespace AdsPipeline.Engine.Files;

/// <summary>
/// A file's identity, and the time at which the kernel last saw it change. No program can set that time back, as any
/// can the time of modification.
/// </summary>
/// <param name="Text">Differs after any write.</param>
internal sealed record ChangeStamp(string Text, DateTimeOffset ChangedAt)
{
    // From statx(2), whose layout is the same on every processor.
    private const int CurrentFolder = -100;
    private const uint ChangeTimeInodeAndSize = 0x80 | 0x100 | 0x200;
    private const int StatusBytes = 256;
    private const int ChangeTimeAt = 96;

    private static readonly Range InodeAndSize = 32..48;
    private static readonly Range ChangeAndModificationTimes = 96..128;
    private static readonly Range Device = 136..144;

    // Network drives report old times for a while, FAT has no such time, and tmpfs misses writes to mapped memory.
    // These are statfs(2)'s numbers for ext2 to ext4, XFS, Btrfs, ZFS and a container's overlay.
    private static readonly uint[] TrustedFileSystems = [0xEF53, 0x58465342, 0x9123683E, 0x2FC12FC1, 0x794C7630];

    /// <summary>Null where there is none to trust: on other systems than Linux, and on all but its usual local disks.</summary>
    public static ChangeStamp? Of(string path)
    {
        if (!OperatingSystem.IsLinux() || Status(Encoding.UTF8.GetBytes(path + '\0')) is not { } status)
        {
            return null;
        }

        return new(
            Convert.ToHexString([.. status[Device], .. status[InodeAndSize], .. status[ChangeAndModificationTimes]]),
            DateTimeOffset.FromUnixTimeSeconds(BitConverter.ToInt64(status, ChangeTimeAt)));
    }

    private static byte[]? Status(byte[] path)
    {
        var status = new byte[StatusBytes];
        try
        {
            if (Statfs(path, status) != 0 || !TrustedFileSystems.Contains(BitConverter.ToUInt32(status)))
            {
                return null;
            }

            var isWhole = Statx(CurrentFolder, path, 0, ChangeTimeInodeAndSize, status) == 0
                && (BitConverter.ToUInt32(status) & ChangeTimeInodeAndSize) == ChangeTimeInodeAndSize;
            return isWhole ? status : null;
        }
        catch (Exception error) when (error is EntryPointNotFoundException or DllNotFoundException)
        {
            return null;
        }
    }

    [DllImport("libc", EntryPoint = "statx")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Statx(int folder, byte[] path, int flags, uint wanted, [Out] byte[] status);

    [DllImport("libc", EntryPoint = "statfs")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Statfs(byte[] path, [Out] byte[] status);
}
