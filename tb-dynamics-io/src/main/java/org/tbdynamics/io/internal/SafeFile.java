package org.tbdynamics.io.internal;

import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.Objects;
import java.util.UUID;
import java.util.regex.Pattern;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;

/**
 * Writes a file so that a failure leaves the old one whole: to a temporary file beside it, which then takes its place.
 * Symbolic links are followed and permissions kept. Devices and pipes cannot be replaced, and are written directly.
 */
public final class SafeFile {
    private static final int MAX_LINKS = 40;
    private static final Pattern DESCRIPTORS = Pattern.compile("/dev/fd|/proc/\\d+(/task/\\d+)?/fd");

    private SafeFile() {}

    /** Produces a file's content. It may close what it is given, and need not. */
    @FunctionalInterface
    public interface Content<T> {
        /** Writes all of the content. */
        void writeTo(T out) throws IOException;
    }

    /** Writes UTF-8 text. */
    public static void writeText(Path file, Content<Writer> content) {
        write(file, bytes -> {
            try (Writer text = new BufferedWriter(new OutputStreamWriter(bytes, StandardCharsets.UTF_8))) {
                content.writeTo(text);
            }
        });
    }

    /** Writes bytes. A failure of input or output becomes a {@link TbDynamicsException}. */
    public static void write(Path file, Content<OutputStream> content) {
        try {
            Path target = targetOf(file);
            if (isStream(target)) {
                stream(target, content);
            } else {
                replace(target, content);
            }
        } catch (IOException e) {
            throw refusal(file, e);
        } catch (UncheckedIOException e) {
            throw refusal(file, Objects.requireNonNull(e.getCause()));
        }
    }

    /** Throws what {@link #write} would for a path that is plainly unfit, so that long work need not come first. */
    public static void requireWritable(Path file) {
        try {
            Path target = targetOf(file);
            boolean denied = (Files.exists(target) && !Files.isWritable(target))
                    || (!isStream(target) && !Files.isWritable(folderOf(target)));
            if (denied && !isDescriptor(target)) {
                throw new AccessDeniedException(target.toString());
            }
        } catch (IOException e) {
            throw refusal(file, e);
        }
    }

    private static Path folderOf(Path target) throws IOException {
        Path folder = Objects.requireNonNull(target.getParent());
        if (!Files.isDirectory(folder)) {
            throw new IOException(folder + " is not a folder");
        }
        return folder;
    }

    private static Path targetOf(Path file) throws IOException {
        Path target = follow(file.toAbsolutePath());
        if (Files.isDirectory(target)) {
            throw new IOException("it is a folder");
        }
        return target;
    }

    private static boolean isStream(Path target) {
        return isDescriptor(target) || (Files.exists(target) && !Files.isRegularFile(target));
    }

    private static TbDynamicsException refusal(Path file, IOException failure) {
        return new TbDynamicsException(
                Reason.FILE_ACCESS, "cannot write " + file + ": " + FileErrors.reason(failure), failure);
    }

    /** Follows links even to a file that does not exist yet, but not beyond an open descriptor. */
    private static Path follow(Path file) throws IOException {
        Path path = file;
        for (int links = 0; links < MAX_LINKS; links++) {
            Path folder = path.getParent();
            path = folder == null ? path : folder.toRealPath().resolve(path.getFileName());
            if (isDescriptor(path) || !Files.isSymbolicLink(path)) {
                return path;
            }
            path = path.resolveSibling(Files.readSymbolicLink(path));
        }
        throw new IOException("its symbolic links form a loop");
    }

    private static boolean isDescriptor(Path path) {
        return DESCRIPTORS.matcher(String.valueOf(path.getParent())).matches();
    }

    private static void stream(Path target, Content<OutputStream> content) throws IOException {
        // Reopening a redirected standard output would give it a second file position, and the two writers would
        // overwrite each other.
        boolean own = target.startsWith("/dev/fd")
                || target.startsWith("/proc/" + ProcessHandle.current().pid() + "/fd");
        if (own && (target.endsWith("1") || target.endsWith("2"))) {
            PrintStream standard = target.endsWith("1") ? System.out : System.err;
            fill(standard, content);
            if (standard.checkError()) {
                throw new IOException("the stream is closed or full");
            }
        } else {
            try (OutputStream out = Files.newOutputStream(target, StandardOpenOption.APPEND)) {
                fill(out, content);
            }
        }
    }

    private static void replace(Path target, Content<OutputStream> content) throws IOException {
        boolean exists = Files.exists(target);
        if (exists && !Files.isWritable(target)) {
            throw new AccessDeniedException(target.toString());
        }
        Path temporary = target.resolveSibling(".tbdyn-" + UUID.randomUUID() + ".tmp");
        try {
            try (FileChannel channel =
                    FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                if (exists) {
                    copyAccess(target, temporary);
                }
                fill(Channels.newOutputStream(channel), content);
                channel.force(true);
            }
            Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(temporary);
        }
    }

    private static void copyAccess(Path from, Path to) throws IOException {
        PosixFileAttributeView view = Files.getFileAttributeView(to, PosixFileAttributeView.class);
        if (view == null) {
            return;
        }
        PosixFileAttributes old = Files.readAttributes(from, PosixFileAttributes.class);
        if (!view.readAttributes().permissions().equals(old.permissions())) {
            view.setPermissions(old.permissions());
        }
        try {
            view.setGroup(old.group());
            view.setOwner(old.owner());
        } catch (FileSystemException notPrivileged) {
            // Only a privileged user can give a file away; it then belongs to its writer, as any new file does.
        }
    }

    private static void fill(OutputStream out, Content<OutputStream> content) throws IOException {
        OutputStream keptOpen = new BufferedOutputStream(out) {
            @Override
            public void close() throws IOException {
                flush();
            }
        };
        content.writeTo(keptOpen);
        keptOpen.flush();
    }
}
