import { useLayoutEffect, useRef, useState } from 'react';
import { HexColorPicker } from 'react-colorful';
import { styled } from 'styled-components';

export const stages = ['children'];
export const state = {};
const Swatch = styled.button`
  width: ${(props) => props.$size}px;
  height: 40px;
  border: 0;
  background: #46f;
  &:hover {
    background: #f80;
  }
`;
export function App() {
  const [size, setSize] = useState(50);
  const swatch = useRef();
  useLayoutEffect(() => void (state.width = swatch.current.offsetWidth));
  return (
    <>
      <Swatch ref={swatch} $size={size} onClick={() => setSize(120)} />
      <HexColorPicker color="#ff0000" onChange={(color) => (state.color = color)} />
    </>
  );
}
export const steps = [['click', 'button'], ['look'], ['drag', '.react-colorful__saturation', 40, 24]];
export const done = (s) => s.width === 120 && !!s.color;
