using System.Runtime.InteropServices;

namespace Rig;

/// <summary>
/// Asks Linux for the heap in pages of 2 MB. The first touch of each small page traps into the kernel, and on a virtual
/// machine those traps take longer than a small identification does. It is for commands that drive no rig, since the
/// kernel may stall a thread while it gathers such a page.
/// </summary>
internal static class HugePages
{
    /// <summary>MADV_HUGEPAGE in madvise(2).</summary>
    private const int Advice = 14;

    private const int PageBytes = 2 << 20;

    /// <summary>The collector reserves far more than this, and hands it out from the bottom.</summary>
    private const int AdvisedBytes = 1 << 30;

    /// <summary>About what reading and identifying a small record allocates, in small and in large arrays.</summary>
    private const long SmallObjectBytes = 16 << 20, LargeObjectBytes = 8 << 20;

    public static void Request()
    {
        var pin = GCHandle.Alloc(new byte[1], GCHandleType.Pinned);
        var heap = pin.AddrOfPinnedObject() & -PageBytes;
        pin.Free();

        // A huge page needs all of its 2 MB committed, and the collector commits 64 kB at a time except in this mode.
        // The mode ends by itself once that much is allocated.
        if (OperatingSystem.IsLinux() && Advise(heap, AdvisedBytes, Advice) == 0)
        {
            GC.TryStartNoGCRegion(SmallObjectBytes + LargeObjectBytes, LargeObjectBytes, disallowFullBlockingGC: true);
        }
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint address, nint length, int advice);
}
