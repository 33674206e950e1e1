using System.Runtime.InteropServices;

namespace Rig;

/// <summary>
/// Asks Linux for the heap in pages of 2 MB. The first touch of each small page traps into the kernel, and on a virtual
/// machine those traps take longer than a small identification does. It is for commands that drive no rig, since the
/// kernel may stall a thread while it gathers such a page.
/// </summary>
internal static class HugePages
{
    /// <summary>MADV_HUGEPAGE and MADV_DODUMP in madvise(2), and PROT_READ | PROT_WRITE in mprotect(2).</summary>
    private const int InHugePages = 14, InCoreDumps = 17, ReadAndWrite = 3;

    private const int PageBytes = 2 << 20;

    /// <summary>The collector reserves far more than this, and hands it out from the bottom.</summary>
    private const int AdvisedBytes = 256 << 20;

    /// <summary>About what 20 modes in 65,536 samples allocate, in small and in large arrays.</summary>
    private const long SmallObjectBytes = 64 << 20, LargeObjectBytes = 48 << 20;

    public static void Request()
    {
        var pin = GCHandle.Alloc(new byte[1], GCHandleType.Pinned);
        var heap = pin.AddrOfPinnedObject() & -PageBytes;
        pin.Free();

        if (OperatingSystem.IsLinux() && Advise(heap, AdvisedBytes, InHugePages) == 0)
        {
            // A huge page needs all of its 2 MB alike, and the collector would make these two changes 64 kB at a time.
            // If either fails, the pages merely stay small.
            _ = Advise(heap, AdvisedBytes, InCoreDumps);
            _ = Protect(heap, AdvisedBytes, ReadAndWrite);

            // A collection gives pages back, and they return small. This mode ends once that much is allocated.
            GC.TryStartNoGCRegion(SmallObjectBytes + LargeObjectBytes, LargeObjectBytes, disallowFullBlockingGC: true);
        }
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint address, nint length, int advice);

    [DllImport("libc", EntryPoint = "mprotect")]
    private static extern int Protect(nint address, nint length, int protection);
}
