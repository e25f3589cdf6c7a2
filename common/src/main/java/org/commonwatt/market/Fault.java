package org.commonwatt.market;

/**
 * One thing wrong with an input.
 *
 * @param place where it is: a file and line, or a path such as {@code lines[3].limitKw}
 * @param cause what is wrong there and, where it helps, what would be right
 */
public record Fault(String place, String cause) {
    @Override
    public String toString() {
        return place + ": " + cause;
    }
}
