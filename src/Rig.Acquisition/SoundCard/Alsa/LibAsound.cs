using System.Runtime.InteropServices;
using Rig.Acquisition.Devices;

namespace Rig.Acquisition.SoundCard.Alsa;

/// <summary>
/// The calls into libasound, under its own names, so that its manual can be searched for them. A negative result is
/// minus an errno. The library is loaded at the first call, so the program runs without it until a card is used.
/// </summary>
internal static unsafe partial class LibAsound
{
    public const int PlaybackStream = 0;
    public const int CaptureStream = 1;

    public const int NoSuchFile = -2;
    public const int Interrupted = -4;
    public const int NoSuchAddress = -6;
    public const int TryAgain = -11;
    public const int AccessDenied = -13;
    public const int Busy = -16;
    public const int NoSuchDevice = -19;
    public const int Xrun = -32;
    public const int BadState = -77;
    public const int Suspended = -86;

    private const string Name = "libasound.so.2";

    /// <summary>Loads the library if it is there, and keeps it from printing errors that Rig words better.</summary>
    public static bool TryLoad() => NativeLibraries.Has(Name) && snd_lib_error_set_handler(&IgnoreMessage) == 0;

    public static string Text(nint text) => Marshal.PtrToStringUTF8(text) ?? "";

    public static string Explain(long error) => Text(snd_strerror((int)error));

    // The handler's further arguments are variadic, and in Linux's calling conventions can be left unread.
    [UnmanagedCallersOnly]
    private static void IgnoreMessage()
    {
    }

    [LibraryImport(Name)]
    private static partial int snd_lib_error_set_handler(delegate* unmanaged<void> handler);

    [LibraryImport(Name)]
    private static partial nint snd_strerror(int error);
}
